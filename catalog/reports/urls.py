from django.urls import path

from catalog.reports.browsing import pane_views
from catalog.reports.browsing.views import browse
from catalog.reports.ordering import preview_views, run_views, views

app_name = "reports"
urlpatterns = [
    path("", views.gallery, name="gallery"),
    path("two-panes/", pane_views.two_panes, name="two_panes"),
    path("downloads/", run_views.downloads, name="downloads"),
    path("downloads/<uuid:key>/cancel/", run_views.cancel, name="cancel"),
    path("downloads/<uuid:key>/remove/", run_views.remove, name="remove"),
    path("presets/<int:pk>/remove/", views.forget_preset, name="forget_preset"),
    path("<slug:kind>.<slug:format_name>", views.download, name="download"),
    path("<slug:kind>/", views.options, name="options"),
    path("<slug:kind>/preview/", preview_views.preview, name="preview"),
    path("<slug:kind>/first-page.pdf", preview_views.proof, name="proof"),
    path("<slug:kind>/browse/", browse, name="browse"),
]
