from django.apps import AppConfig


class DocumentsConfig(AppConfig):
    name = "catalog.documents"

    def ready(self) -> None:
        from catalog.documents.revalidation import on_terms_learnt
        from catalog.thesaurus.signals import terms_learnt

        terms_learnt.connect(on_terms_learnt)
