"""Splits a run of letters into its syllables: di/chloro/benzen/e."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from catalog.chemistry.keywords.word_lists import WordKind, WordLists

INDEXED_KINDS = frozenset({WordKind.STEM, WordKind.EXCEPTION, WordKind.CHAIN, WordKind.ELEMENT})
LONGEST_WORD = 200  # Beyond any real word; it bounds the work and the depth of recursion.
SHORTEST_UNKNOWN = 3
SHORTEST_BURIED = 5  # Shorter syllables turn up by chance in words that we do not know.

SYLLABLE_COST = 10
UNKNOWN_COST = 12
UNKNOWN_LETTER_COST = 5


class Syllable(NamedTuple):
    text: str
    kind: WordKind | None  # None for letters that are in no list.


class _Split(NamedTuple):
    cost: int
    syllables: tuple[Syllable, ...]

    @property
    def has_unknown_letters(self) -> bool:
        return any(syllable.kind is None for syllable in self.syllables)


def split_syllables(word: str, lists: WordLists) -> tuple[Syllable, ...]:
    """Split a lower-case word into the fewest syllables and unknown letters."""
    if word in lists.kinds:
        return (Syllable(word, lists.kinds[word]),)
    return _find_cheapest_split(word[:LONGEST_WORD], lists).syllables


@lru_cache(maxsize=50_000)
def _find_cheapest_split(letters: str, lists: WordLists) -> _Split:
    if not letters:
        return _Split(0, ())
    splits = []
    for first in _find_known_syllables(letters, 0, lists):
        cost, rest = _find_cheapest_split(letters[len(first.text) :], lists)
        splits.append(_Split(cost + SYLLABLE_COST, (first, *rest)))
    if all(split.has_unknown_letters for split in splits):
        for end in _find_ends_of_unknown(letters, lists):
            cost, rest = _find_cheapest_split(letters[end:], lists)
            cost += UNKNOWN_COST + UNKNOWN_LETTER_COST * end
            splits.append(_Split(cost, (Syllable(letters[:end], None), *rest)))
    return min(splits, key=lambda split: split.cost)


def _find_known_syllables(letters: str, start: int, lists: WordLists) -> list[Syllable]:
    """Return the listed syllables that begin at `start`, longest first."""
    syllables = []
    for end in range(start + 1, len(letters) + 1):
        text = letters[start:end]
        if text not in lists.beginnings:
            break
        kind = lists.kinds.get(text)
        if kind and _is_allowed_in_word(text, kind, ends_word=end == len(letters)):
            syllables.append(Syllable(text, kind))
    syllables.reverse()
    return syllables


def _is_allowed_in_word(text: str, kind: WordKind, ends_word: bool) -> bool:
    if kind is WordKind.NOMENCLATURE:
        return len(text) > 3
    if kind is WordKind.STOP_WORD:
        return ends_word and len(text) > 3
    if kind is WordKind.DERIVATIVE or (kind is WordKind.CHAIN and len(text) < 4):
        return ends_word
    return True


def _find_ends_of_unknown(letters: str, lists: WordLists) -> Iterator[int]:
    """Yield where unknown letters may end: at the next syllable worth indexing, and at the end."""
    for start in range(SHORTEST_UNKNOWN, len(letters)):
        # An element counts even if it is short, after the ending of a ligand: ...ato/zinc.
        is_element = lists.kinds.get(letters[start:]) is WordKind.ELEMENT
        follows_ligand = letters[start - 1] in "ole"
        if (is_element and follows_ligand) or _has_long_syllable_at(letters, start, lists):
            yield start
            break
    yield len(letters)


def _has_long_syllable_at(letters: str, start: int, lists: WordLists) -> bool:
    """Return whether a stem or prefix begins here that is too long to be there by chance."""
    if letters[start : start + SHORTEST_BURIED] not in lists.beginnings:
        return False
    for text, kind in _find_known_syllables(letters, start, lists):
        if len(text) >= SHORTEST_BURIED and (kind in INDEXED_KINDS or kind is WordKind.PREFIX):
            return True
    return False
