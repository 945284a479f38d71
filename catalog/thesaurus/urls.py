from django.urls import include, path

from catalog.thesaurus.views import autocomplete, chemistry
from catalog.thesaurus.views import health as health_views
from catalog.thesaurus.views.terms import branch, browse, reference_page, term_page, whole_tree

app_name = "thesaurus"
urlpatterns = [
    path("", browse, name="browse"),
    path("family/", chemistry.add_family, name="add_family"),
    path("file-names/", chemistry.file_names, name="file_names"),
    path("health/", health_views.overview, name="health"),
    path("health/<slug:slug>/<slug:name>/", health_views.findings, name="findings"),
    path("complete/", autocomplete.completions, name="complete"),
    path("", include("catalog.thesaurus.importing.urls")),
    path("", include("catalog.thesaurus.exporting.urls")),
    path("terms/<int:pk>/", term_page, name="term"),
    path("references/<int:pk>/", reference_page, name="reference"),
    path("tree/", whole_tree, name="tree"),
    path("tree/<int:pk>/", branch, name="branch"),
]
