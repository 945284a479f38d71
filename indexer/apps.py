"""The site's app configuration, which registers its backup job and the rebuild after upgrades."""

from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate

from catalog.jobs.names import JOB_FUNCTIONS


class IndexerConfig(AppConfig):
    name = "indexer"

    def ready(self) -> None:
        from indexer.verify.notices import tell_of_mesh
        from indexer.verify.version import rebuild_if_outdated

        post_migrate.connect(rebuild_if_outdated, sender=apps.get_app_config("search"))
        post_migrate.connect(tell_of_mesh, sender=apps.get_app_config("search"))
        JOB_FUNCTIONS["backup"] = "indexer.backup.views.back_up"
