from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules

from catalog.jobs.names import JOB_FUNCTIONS


class ReportsConfig(AppConfig):
    name = "catalog.reports"

    def ready(self) -> None:
        from catalog.reports.compiling import stop_words
        from catalog.thesaurus.word_lists import FAMILIES

        FAMILIES[stop_words.FAMILY_NAME] = stop_words.FAMILY
        JOB_FUNCTIONS["print-index"] = "catalog.reports.runs.print_index"


@cache
def load_indexes() -> None:
    """Import every module in `indexes/`, and the `reports` module of any app.

    This is not done in `ready`, because most commands never need the indexes.
    """
    package = import_module(f"{ReportsConfig.name}.indexes")
    for module in iter_modules(package.__path__):
        import_module(f"{package.__name__}.{module.name}")
    autodiscover_modules("reports")
