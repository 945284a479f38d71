"""Curation in the admin site. The rules are in `editing.py`, `deleting.py` and `usage.py`."""

from catalog.thesaurus.admin import history, preferences, terms, vocabularies

__all__ = ["history", "preferences", "terms", "vocabularies"]
