"""Polymer and compound names to indexing fragments, after Kokoropoulos and Kanakkanatt (1968)."""

from catalog.chemistry.polymers.lists import BUILT_IN, LIST_NAMES, WordLists
from catalog.chemistry.polymers.reading import fragments
from catalog.chemistry.polymers.terms import Fragment

__all__ = ["BUILT_IN", "LIST_NAMES", "Fragment", "WordLists", "fragments"]
