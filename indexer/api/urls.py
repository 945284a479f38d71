"""The API's URLs. Those of the operations themselves are resolved in `v1.py`."""

from django.urls import path

from indexer.api import views

app_name = "api"
urlpatterns = [
    path("", views.reference, name="reference"),
    path("v1/", views.reference),
    path("v1/openapi.json", views.openapi_schema, name="description"),
    path("v1/<path:operation>", views.call_operation, name="v1"),
]
