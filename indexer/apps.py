"""The site's app configuration, which registers its backup job."""

from django.apps import AppConfig

from catalog.jobs.names import JOB_FUNCTIONS


class IndexerConfig(AppConfig):
    name = "indexer"

    def ready(self) -> None:
        JOB_FUNCTIONS["backup"] = "indexer.backup.views.back_up"
