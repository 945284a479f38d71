"""The keywords of a compound name, for a permuted name index (Allen 1979)."""

from catalog.chemistry.keywords.selection import Keyword, find_keywords
from catalog.chemistry.keywords.word_lists import BUILT_IN, LIST_NAMES, WordLists

__all__ = ["BUILT_IN", "LIST_NAMES", "Keyword", "WordLists", "find_keywords"]
