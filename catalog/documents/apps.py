from django.apps import AppConfig


class DocumentsConfig(AppConfig):
    name = "catalog.documents"

    def ready(self) -> None:
        from catalog.documents.handover import DocumentHolder
        from catalog.documents.posting_counts import count_postings
        from catalog.documents.revalidation import on_terms_learnt
        from catalog.thesaurus.completion_details import POSTING_COUNTERS
        from catalog.thesaurus.holders import HOLDERS, Side
        from catalog.thesaurus.signals import terms_learnt

        HOLDERS[Side.DOCUMENTS] = DocumentHolder()
        POSTING_COUNTERS.append(count_postings)
        terms_learnt.connect(on_terms_learnt)
