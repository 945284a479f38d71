from django.urls import include, path

from catalog.documents import desk_views, record_views
from catalog.documents.review import views as review_views

app_name = "documents"
urlpatterns = [
    path("", desk_views.desk, name="desk"),
    path("new/", desk_views.edit, name="new"),
    path("check-term/", desk_views.check_term, name="check_term"),
    path("review/", review_views.queue, name="review"),
    path("", include("catalog.documents.importing.urls")),
    path("<int:pk>/", record_views.detail, name="detail"),
    path("<int:pk>/edit/", desk_views.edit, name="edit"),
    path("<int:pk>/delete/", desk_views.delete, name="delete"),
]
