from django.urls import path

from catalog.reports import views

app_name = "reports"
urlpatterns = [
    path("", views.gallery, name="gallery"),
    path("<slug:kind>.<slug:format_name>", views.download, name="download"),
]
