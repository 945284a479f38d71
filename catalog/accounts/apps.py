from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate


class AccountsConfig(AppConfig):
    name = "catalog.accounts"
    verbose_name = "People"

    def ready(self) -> None:
        from catalog.accounts.groups import ensure_groups

        # `auth` is installed after the curated apps: by its turn, their permissions exist.
        post_migrate.connect(ensure_groups, sender=apps.get_app_config("auth"))
