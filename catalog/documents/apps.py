from django.apps import AppConfig

from catalog.jobs.names import JOB_FUNCTIONS


class DocumentsConfig(AppConfig):
    name = "catalog.documents"

    def ready(self) -> None:
        from catalog.documents.compounds.upkeep import on_word_lists_changed
        from catalog.documents.handover import DocumentHolder
        from catalog.documents.revalidation import on_terms_learnt
        from catalog.thesaurus.holders import HOLDERS, Side
        from catalog.thesaurus.signals import terms_learnt, word_lists_changed

        HOLDERS[Side.DOCUMENTS] = DocumentHolder()
        terms_learnt.connect(on_terms_learnt)
        word_lists_changed.connect(on_word_lists_changed)
        JOB_FUNCTIONS["rebuild-keywords"] = "catalog.documents.compounds.upkeep.rebuild_in_worker"
        JOB_FUNCTIONS["import-documents"] = "catalog.documents.importing.job.import_upload"
        JOB_FUNCTIONS["undo-document-import"] = "catalog.documents.importing.job.undo_upload"
