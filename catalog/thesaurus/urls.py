from django.urls import include, path

from catalog.thesaurus import chemistry_views, views
from catalog.thesaurus.completing import completion_views
from catalog.thesaurus.health import views as health_views

app_name = "thesaurus"
urlpatterns = [
    path("", views.browse, name="browse"),
    path("family/", chemistry_views.add_family, name="add_family"),
    path("file-names/", chemistry_views.file_names, name="file_names"),
    path("health/", health_views.overview, name="health"),
    path("health/<slug:slug>/<slug:name>/", health_views.findings, name="findings"),
    path("complete/", completion_views.completions, name="complete"),
    path("", include("catalog.thesaurus.importing.urls")),
    path("", include("catalog.thesaurus.exporting.urls")),
    path("terms/<int:pk>/", views.term_page, name="term"),
    path("references/<int:pk>/", views.reference_page, name="reference"),
    path("tree/", views.whole_tree, name="tree"),
    path("tree/<int:pk>/", views.branch, name="branch"),
]
