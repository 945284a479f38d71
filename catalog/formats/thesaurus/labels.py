"""Telling when two labels name one term, in files that have no other identity for it."""

import re
from collections import defaultdict
from typing import Generic, TypeVar

from catalog import words

Item = TypeVar("Item")

_FORMULA = re.compile(r"(?:[A-Z][a-z]?\d*)+")


class LabelIndex(Generic[Item]):
    def __init__(self) -> None:
        self._by_key: defaultdict[str, list[tuple[str, Item]]] = defaultdict(list)

    def add(self, label: str, item: Item) -> None:
        self._by_key[words.match_key(label)].append((words.spelling(label), item))

    def exactly(self, label: str) -> list[Item]:
        spelt = words.spelling(label)
        return [item for known, item in self._near(label) if known == spelt]

    def loosely(self, label: str) -> list[Item]:
        """Whatever the case and spacing, but for formulas: `CO` is not `Co`."""
        spelt = words.spelling(label)
        is_formula = _FORMULA.fullmatch(spelt)
        return [
            item
            for known, item in self._near(label)
            if known == spelt or not (is_formula and _FORMULA.fullmatch(known))
        ]

    def find(self, label: str) -> list[Item]:
        return self.exactly(label) or self.loosely(label)

    def _near(self, label: str) -> list[tuple[str, Item]]:
        return self._by_key.get(words.match_key(label), [])
