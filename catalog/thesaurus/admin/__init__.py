"""Curation in the admin site. The rules are in `editing.py`, `deleting.py` and `usage.py`."""

from catalog.thesaurus.admin import history, terms, vocabularies

__all__ = ["history", "terms", "vocabularies"]
