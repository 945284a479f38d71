"""The URL of the backups page."""

from django.urls import path

from indexer.backup import views

app_name = "backup"
urlpatterns = [path("", views.backups, name="backups")]
