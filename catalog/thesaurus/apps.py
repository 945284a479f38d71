from django.apps import AppConfig
from django.db.models.signals import post_save

from catalog.jobs.names import JOB_FUNCTIONS


class ThesaurusConfig(AppConfig):
    name = "catalog.thesaurus"

    def ready(self) -> None:
        from catalog.thesaurus.autocomplete.index import on_entry_saved, on_term_saved

        post_save.connect(on_term_saved, self.get_model("Term"))
        post_save.connect(on_entry_saved, self.get_model("EntryTerm"))
        JOB_FUNCTIONS["export-thesaurus"] = "catalog.thesaurus.exporting.views.write_export"
        JOB_FUNCTIONS["import-thesaurus"] = "catalog.thesaurus.importing.views.import_upload"
