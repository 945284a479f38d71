from django.urls import include, path

from catalog.documents.views import choices, desk, indexing_form, record, review

app_name = "documents"
urlpatterns = [
    path("", desk.desk, name="desk"),
    path("new/", indexing_form.edit, name="new"),
    path("check-term/", indexing_form.check_term, name="check_term"),
    path("fragment-rows/", indexing_form.fragment_rows, name="fragment_rows"),
    path("more-rows/", indexing_form.more_rows, name="more_rows"),
    path("revisions/<int:pk>/", desk.revision, name="revision"),
    path("choose/<slug:slug>/", choices.choose, name="choose_meanings"),
    path("review/", review.queue, name="review"),
    path("", include("catalog.documents.compounds.urls")),
    path("", include("catalog.documents.duplicates.urls")),
    path("", include("catalog.documents.files.urls")),
    path("", include("catalog.documents.importing.urls")),
    path("<int:pk>/", record.detail, name="detail"),
    path("<int:pk>/edit/", indexing_form.edit, name="edit"),
    path("<int:pk>/file/", record.attachment, name="attachment"),
    path("<int:pk>/history/", desk.history, name="history"),
    path("<int:pk>/delete/", desk.delete, name="delete"),
]
