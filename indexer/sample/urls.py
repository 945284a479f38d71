from django.urls import path

from indexer.sample import views

app_name = "sample"
urlpatterns = [path("remove/", views.remove, name="remove")]
