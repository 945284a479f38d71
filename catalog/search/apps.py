from django.apps import AppConfig


class SearchConfig(AppConfig):
    name = "catalog.search"

    def ready(self) -> None:
        from django.contrib.auth.signals import user_logged_in

        from catalog.documents.own_fields.editing import RESERVED_SLUGS
        from catalog.jobs.periodic import PERIODIC_WORK
        from catalog.search.fields import FIELD_NAMES
        from catalog.search.inverted import file_text, maintenance
        from catalog.search.personal.owners import on_signing_in
        from catalog.search.scope import count_postings
        from catalog.thesaurus.autocomplete.details import POSTING_COUNTERS

        maintenance.connect_signals()
        file_text.connect_signals()
        user_logged_in.connect(on_signing_in)
        RESERVED_SLUGS.update(FIELD_NAMES)
        POSTING_COUNTERS.append(count_postings)
        PERIODIC_WORK["Train the ranking"] = _train_ranking_if_due


def _train_ranking_if_due() -> None:
    # Imported here, so that commands which rank nothing need not wait for SciPy to load.
    from catalog.search.ranking.latent import train_if_due

    train_if_due()
