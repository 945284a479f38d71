"""The URL of the page that removes the sample library."""

from django.urls import path

from indexer.sample import views

app_name = "sample"
urlpatterns = [path("remove/", views.remove, name="remove")]
