"""Tells when two labels name one term, in files that have no other identity for it."""

import re
from collections import defaultdict
from typing import Generic, TypeVar

from catalog import words

Item = TypeVar("Item")

_FORMULA = re.compile(r"(?:[A-Z][a-z]?\d*)+")


class LabelIndex(Generic[Item]):
    """Items that can be looked up by label."""

    def __init__(self) -> None:
        self._by_match_key: defaultdict[str, list[tuple[str, Item]]] = defaultdict(list)

    def add(self, label: str, item: Item) -> None:
        self._by_match_key[words.match_key(label)].append((words.normalize_spelling(label), item))

    def exactly(self, label: str) -> list[Item]:
        """Return the items whose label is spelt just so."""
        spelling = words.normalize_spelling(label)
        return [item for known, item in self._get_candidates(label) if known == spelling]

    def loosely(self, label: str) -> list[Item]:
        """Return the items with this label in any case or spacing. But `CO` is not `Co`."""
        spelling = words.normalize_spelling(label)
        is_formula = _FORMULA.fullmatch(spelling)
        items = []
        for known, item in self._get_candidates(label):
            are_both_formulas = is_formula and _FORMULA.fullmatch(known)
            if known == spelling or not are_both_formulas:
                items.append(item)
        return items

    def find(self, label: str) -> list[Item]:
        """Return the exact matches, or else the loose ones."""
        return self.exactly(label) or self.loosely(label)

    def _get_candidates(self, label: str) -> list[tuple[str, Item]]:
        return self._by_match_key.get(words.match_key(label), [])
