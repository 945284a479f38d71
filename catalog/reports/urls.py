from django.urls import path

from catalog.reports import pane_views, views

app_name = "reports"
urlpatterns = [
    path("", views.gallery, name="gallery"),
    path("two-panes/", pane_views.two_panes, name="two_panes"),
    path("<slug:kind>.<slug:format_name>", views.download, name="download"),
]
