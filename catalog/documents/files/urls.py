from django.urls import path

from catalog.documents.files import views

urlpatterns = [
    path("drop/", views.drop, name="drop_files"),
    path("<int:pk>/files/<str:file_key>/", views.download, name="file"),
    path("<int:pk>/files/<str:file_key>/view/", views.view, name="view_file"),
]
