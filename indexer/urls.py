"""The site's root URLs."""

from django.contrib import admin
from django.urls import include, path

from indexer.views import first_run, home

urlpatterns = [
    path("", home.home, name="home"),
    path("accounts/", include("catalog.accounts.urls")),
    path("accounts/tokens/", include("catalog.accounts.tokens.urls")),
    path("admin/", admin.site.urls),
    path("alerts/", include("sdi.urls")),
    path("api/", include("indexer.api.urls")),
    path("backups/", include("indexer.backup.urls")),
    path("documents/", include("catalog.documents.urls")),
    path("indexes/", include("catalog.reports.urls")),
    path("jobs/", include("catalog.jobs.urls")),
    path("manual/", include("indexer.manual.urls")),
    path("sample/", include("indexer.sample.urls")),
    path("search/", include("catalog.search.urls")),
    path("set-up/<str:token>/", first_run.set_up, name="first_run"),
    path("suggestions/", include("catalog.suggest.urls")),
    path("thesaurus/", include("catalog.thesaurus.urls")),
]
