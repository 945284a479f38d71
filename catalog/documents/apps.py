from django.apps import AppConfig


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
