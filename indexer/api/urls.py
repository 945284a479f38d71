from django.urls import path

from indexer.api import views

app_name = "api"
urlpatterns = [
    path("", views.reference, name="reference"),
    path("v1/", views.reference),
    path("v1/openapi.json", views.description, name="description"),
    path("v1/<path:operation>", views.operate, name="v1"),
]
