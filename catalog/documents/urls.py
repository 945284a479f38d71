from django.urls import include, path

from catalog.documents import desk_views, record_views
from catalog.documents.form import form_views, fragment_views
from catalog.documents.review import views as review_views

app_name = "documents"
urlpatterns = [
    path("", desk_views.desk, name="desk"),
    path("new/", form_views.edit, name="new"),
    path("check-term/", form_views.check_term, name="check_term"),
    path("fragment-rows/", fragment_views.fragment_rows, name="fragment_rows"),
    path("more-rows/", form_views.more_rows, name="more_rows"),
    path("revisions/<int:pk>/", desk_views.revision, name="revision"),
    path("review/", review_views.queue, name="review"),
    path("", include("catalog.documents.compounds.urls")),
    path("", include("catalog.documents.importing.urls")),
    path("<int:pk>/", record_views.detail, name="detail"),
    path("<int:pk>/edit/", form_views.edit, name="edit"),
    path("<int:pk>/file/", record_views.attachment, name="attachment"),
    path("<int:pk>/history/", desk_views.history, name="history"),
    path("<int:pk>/delete/", desk_views.delete, name="delete"),
]
