from importlib import import_module

from django.apps import AppConfig

# In the order of the gallery.
INDEX_MODULES = ("dual_dictionary", "kwic_titles", "bibliography", "invalid_terms")


class ReportsConfig(AppConfig):
    name = "catalog.reports"

    def ready(self) -> None:
        for module in INDEX_MODULES:
            import_module(f"{self.name}.indexes.{module}")
