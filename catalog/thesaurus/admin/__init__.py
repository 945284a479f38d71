"""Curation in the admin site. The rules are in `editing.py`, `deleting.py` and `usage.py`."""

from catalog.thesaurus.admin import terms, vocabularies

__all__ = ["terms", "vocabularies"]
