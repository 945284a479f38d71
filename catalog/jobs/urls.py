from django.urls import path

from catalog.jobs import views

app_name = "jobs"
urlpatterns = [
    path("", views.recent, name="recent"),
    path("<uuid:key>/", views.detail, name="detail"),
    path("<uuid:key>/cancel/", views.cancel, name="cancel"),
    path("<uuid:key>/go-ahead/", views.confirm, name="confirm"),
    path("<uuid:key>/download/", views.download, name="download"),
]
