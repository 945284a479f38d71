from django.urls import path

from sdi.bulletins import views

urlpatterns = [
    path("", views.bulletin_list, name="bulletins"),
    path("new/", views.new_bulletin, name="new_bulletin"),
    path("<int:pk>/", views.edit_bulletin, name="edit_bulletin"),
    path("<int:pk>/choose/", views.choose_bulletin, name="choose_bulletin"),
    path("<int:pk>/delete/", views.delete_bulletin, name="delete_bulletin"),
    path("messages/<int:pk>/settle/", views.settle_message, name="settle_bulletin"),
    path("stop/<slug:secret>/", views.stop_bulletin, name="stop_bulletin"),
]
