from django.apps import AppConfig


class SearchConfig(AppConfig):
    name = "catalog.search"

    def ready(self) -> None:
        from catalog.documents.own_fields.editing import RESERVED_SLUGS
        from catalog.search.fields import FIELD_NAMES
        from catalog.search.inverted import file_text, maintenance
        from catalog.search.scope import count_postings
        from catalog.thesaurus.autocomplete.details import POSTING_COUNTERS

        maintenance.connect_signals()
        file_text.connect_signals()
        RESERVED_SLUGS.update(FIELD_NAMES)
        POSTING_COUNTERS.append(count_postings)
