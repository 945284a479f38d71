"""Polymer and compound names to indexing fragments, after Kokoropoulos and Kanakkanatt (1968)."""

from catalog.chemistry.polymers.fragmentation import find_fragments
from catalog.chemistry.polymers.terms import Fragment
from catalog.chemistry.polymers.word_lists import BUILT_IN, LIST_NAMES, WordLists

__all__ = ["BUILT_IN", "LIST_NAMES", "Fragment", "WordLists", "find_fragments"]
