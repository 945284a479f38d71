from django.urls import path

from catalog.reports.views import browse, downloads, gallery, preview, two_panes

app_name = "reports"
urlpatterns = [
    path("", gallery.gallery, name="gallery"),
    path("two-panes/", two_panes.two_panes, name="two_panes"),
    path("downloads/", downloads.downloads, name="downloads"),
    path("downloads/<uuid:key>/cancel/", downloads.cancel, name="cancel"),
    path("downloads/<uuid:key>/remove/", downloads.remove, name="remove"),
    path("presets/<int:pk>/remove/", gallery.remove_preset, name="forget_preset"),
    path("<slug:kind>.<slug:format_name>", gallery.download, name="download"),
    path("<slug:kind>/", gallery.options, name="options"),
    path("<slug:kind>/preview/", preview.preview, name="preview"),
    path("<slug:kind>/first-page.pdf", preview.first_page_proof, name="proof"),
    path("<slug:kind>/browse/", browse.browse, name="browse"),
]
