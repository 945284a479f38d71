from django.apps import AppConfig


class SuggestConfig(AppConfig):
    name = "catalog.suggest"

    def ready(self) -> None:
        from catalog.jobs.periodic import PERIODIC_WORK
        from catalog.suggest.learning import train_if_due

        PERIODIC_WORK["Train the suggestions"] = train_if_due
