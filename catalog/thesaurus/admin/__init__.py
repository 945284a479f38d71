"""The admin pages on which curators edit terms, vocabularies and preferences."""

from catalog.thesaurus.admin import history, preferences, terms, vocabularies

__all__ = ["history", "preferences", "terms", "vocabularies"]
