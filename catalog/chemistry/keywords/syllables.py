"""Breaking a run of letters into its syllables: di/chloro/benzen/e."""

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


def split_syllables(word: str, lists: WordLists) -> tuple[Syllable, ...]:
    """The reading of a lower-case word with the fewest syllables and unknown letters."""
    if word in lists.kinds:
        return (Syllable(word, lists.kinds[word]),)
    return _cheapest(word[:LONGEST_WORD], lists)[1]


@lru_cache(maxsize=50_000)
def _cheapest(letters: str, lists: WordLists) -> tuple[int, tuple[Syllable, ...]]:
    if not letters:
        return 0, ()
    readings = []
    known = _known_at(letters, 0, lists)
    for first in known:
        cost, rest = _cheapest(letters[len(first.text) :], lists)
        readings.append((cost + SYLLABLE_COST, (first, *rest)))
    if not any(all(part.kind for part in reading) for _, reading in readings):
        for end in _ends_of_unknown(letters, lists):
            cost, rest = _cheapest(letters[end:], lists)
            cost += UNKNOWN_COST + UNKNOWN_LETTER_COST * end
            readings.append((cost, (Syllable(letters[:end], None), *rest)))
    return min(readings, key=lambda reading: reading[0])


def _known_at(letters: str, start: int, lists: WordLists) -> list[Syllable]:
    """The listed syllables that begin here, longest first."""
    found = []
    for end in range(start + 1, len(letters) + 1):
        text = letters[start:end]
        if text not in lists.beginnings:
            break
        kind = lists.kinds.get(text)
        if kind and _may_stand(text, kind, ends_word=end == len(letters)):
            found.append(Syllable(text, kind))
    return found[::-1]


def _may_stand(text: str, kind: WordKind, ends_word: bool) -> bool:
    if kind is WordKind.NOMENCLATURE:
        return len(text) > 3
    if kind is WordKind.STOP_WORD:
        return ends_word and len(text) > 3
    if kind is WordKind.DERIVATIVE or (kind is WordKind.CHAIN and len(text) < 4):
        return ends_word
    return True


def _ends_of_unknown(letters: str, lists: WordLists) -> Iterator[int]:
    """Unknown letters run to the next syllable that is worth indexing, or to the end."""
    for start in range(SHORTEST_UNKNOWN, len(letters)):
        if lists.kinds.get(letters[start:]) is WordKind.ELEMENT and letters[start - 1] in "ole":
            yield start  # Even a short one, after the ending of a ligand: ...ato/zinc.
            break
        if letters[start : start + SHORTEST_BURIED] in lists.beginnings and any(
            len(text) >= SHORTEST_BURIED and (kind in INDEXED_KINDS or kind is WordKind.PREFIX)
            for text, kind in _known_at(letters, start, lists)
        ):
            yield start
            break
    yield len(letters)
