from django.apps import AppConfig
from django.db.models.signals import post_migrate, post_save

from catalog.jobs.names import JOB_FUNCTIONS
from catalog.jobs.periodic import PERIODIC_WORK


class DocumentsConfig(AppConfig):
    name = "catalog.documents"

    def ready(self) -> None:
        from catalog.documents.change_stamp import install_triggers
        from catalog.documents.compounds.derived_fields import on_word_lists_changed
        from catalog.documents.duplicates import keys, merging
        from catalog.documents.editing.term_references import DocumentTermReferences
        from catalog.documents.files.editing import on_document_saved
        from catalog.documents.files.reading import read_for_a_while
        from catalog.documents.invalid_terms.revalidation import on_terms_learnt
        from catalog.documents.invalid_terms.waiting_words import DocumentWaitingWords
        from catalog.documents.signals import records_changed, undoing_revision
        from catalog.thesaurus.signals import vocabulary_changed, word_lists_changed
        from catalog.thesaurus.term_references import TERM_REFERENCE_HANDLERS, ReferenceKind
        from catalog.thesaurus.waiting_words import register_waiting_words

        TERM_REFERENCE_HANDLERS[ReferenceKind.DOCUMENTS] = DocumentTermReferences()
        register_waiting_words(DocumentWaitingWords())
        post_migrate.connect(install_triggers, sender=self)
        post_save.connect(on_document_saved, sender=self.get_model("Document"))
        post_save.connect(keys.on_document_saved, sender=self.get_model("Document"))
        records_changed.connect(keys.update_keys)
        undoing_revision.connect(merging.on_undoing)
        vocabulary_changed.connect(on_terms_learnt)
        word_lists_changed.connect(on_word_lists_changed)
        PERIODIC_WORK["read attached files"] = read_for_a_while
        JOB_FUNCTIONS["rebuild-keywords"] = (
            "catalog.documents.compounds.derived_fields.rebuild_in_worker"
        )
        JOB_FUNCTIONS["find-duplicates"] = (
            "catalog.documents.duplicates.pairs.check_library_in_worker"
        )
        JOB_FUNCTIONS["make-drafts"] = "catalog.documents.files.drafts.make_drafts"
        JOB_FUNCTIONS["import-documents"] = "catalog.documents.importing.job.import_upload"
        JOB_FUNCTIONS["undo-document-import"] = "catalog.documents.importing.job.undo_upload"
