from django.apps import AppConfig

from catalog.jobs.names import JOB_FUNCTIONS


class SuggestConfig(AppConfig):
    name = "catalog.suggest"

    def ready(self) -> None:
        from catalog.jobs.periodic import PERIODIC_WORK
        from catalog.suggest.training import train_if_due

        PERIODIC_WORK["Train the suggestions"] = train_if_due
        JOB_FUNCTIONS["evaluate-suggestions"] = "catalog.suggest.training.evaluate_as_job"
        JOB_FUNCTIONS["train-suggestions"] = "catalog.suggest.training.train_as_job"
