"""Routes of the suggestion pages."""

from django.urls import path

from catalog.suggest import views

app_name = "suggest"
urlpatterns = [
    path("", views.quality, name="quality"),
    path("for-form/", views.suggest_for_form, name="for_form"),
    path("queue/", views.queue, name="queue"),
]
