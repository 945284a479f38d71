from django.urls import include, path

from catalog.thesaurus.languages import views as languages
from catalog.thesaurus.mappings import views as mappings
from catalog.thesaurus.views import autocomplete, chemistry, health, terms

app_name = "thesaurus"
urlpatterns = [
    path("", terms.browse, name="browse"),
    path("family/", chemistry.add_family, name="add_family"),
    path("file-names/", chemistry.file_names, name="file_names"),
    path("health/", health.overview, name="health"),
    path("health/<slug:slug>/<slug:name>/", health.findings, name="findings"),
    path("complete/", autocomplete.completions, name="complete"),
    path("", include("catalog.thesaurus.importing.urls")),
    path("", include("catalog.thesaurus.exporting.urls")),
    path("terms/<int:pk>/", terms.term_page, name="term"),
    path("terms/<int:pk>/mappings/", mappings.edit_mappings, name="edit_mappings"),
    path("mappings/", mappings.review_mappings, name="review_mappings"),
    path("language/", languages.choose_language, name="language"),
    path("translate/", languages.translate, name="translate"),
    path("references/<int:pk>/", terms.reference_page, name="reference"),
    path("tree/", terms.whole_tree, name="tree"),
    path("tree/<int:pk>/", terms.branch, name="branch"),
]
