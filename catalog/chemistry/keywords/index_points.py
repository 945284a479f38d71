"""Finds the places at which one word could be indexed, and says how good each is."""

from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from catalog.chemistry.keywords.syllables import INDEXED_KINDS, Syllable, split_syllables
from catalog.chemistry.keywords.word_lists import WordKind, WordLists

SHORTEST_WORD = 3  # Anything shorter is a locant, a descriptor or an element's symbol.
SHORTEST_UNKNOWN_PARENT = 6  # Methyl/prednisolone is cut; chloroquine is not.
LEADING_KINDS = frozenset({WordKind.PREFIX, WordKind.NUMERAL, WordKind.NOMENCLATURE})


class Priority(IntEnum):
    """How good an index point is. The lowest value is the best."""

    KEYWORD = 1
    ELEMENT = 2  # A keyword, but no parent: "sodium benzoate" is about the benzoate too.
    FAMILY = 3
    # The rest serve only a name that has nothing better.
    DERIVATIVE = 4
    AFFIX = 5
    SYMBOL = 6
    NONE = 7


_EXCLUDED_PRIORITIES = {
    WordKind.FAMILY: Priority.FAMILY,
    WordKind.DERIVATIVE: Priority.DERIVATIVE,
    WordKind.PREFIX: Priority.AFFIX,
}


class IndexPoint(NamedTuple):
    offset: int
    worth: Priority


@lru_cache(maxsize=50_000)
def find_index_points(word: str, lists: WordLists) -> tuple[IndexPoint, ...]:
    """Return the possible index points of a lower-case word, from left to right."""
    if len(word) < SHORTEST_WORD:
        return (IndexPoint(0, Priority.SYMBOL),)
    syllables = split_syllables(word, lists)
    points = []
    offset = 0
    previous = None
    in_keyword = False
    for index, syllable in enumerate(syllables):
        if syllable.kind in INDEXED_KINDS:
            is_last = syllable is syllables[-1]
            if not (in_keyword and previous and _continues_keyword(previous, syllable, is_last)):
                is_element = syllable.kind is WordKind.ELEMENT
                priority = Priority.ELEMENT if is_element else Priority.KEYWORD
                points.append(IndexPoint(offset, priority))
            in_keyword = True
        elif not in_keyword and _opens_keyword(syllables[index:], lists):
            points.append(IndexPoint(offset, Priority.KEYWORD))
            in_keyword = True
        elif syllable.kind in _EXCLUDED_PRIORITIES and (
            not in_keyword or _is_substituent(previous)
        ):
            points.append(IndexPoint(offset, _EXCLUDED_PRIORITIES[syllable.kind]))
        offset += len(syllable.text)
        previous = syllable

    if points:
        return tuple(points)
    if len(syllables) > 1:
        return (IndexPoint(0, Priority.AFFIX),)
    return (IndexPoint(0, Priority.NONE),)


def _is_substituent(syllable: Syllable | None) -> bool:
    if syllable is None:
        return False
    return syllable.kind is WordKind.PREFIX or syllable.text.endswith("yl")


def _continues_keyword(previous: Syllable, stem: Syllable, is_last: bool) -> bool:
    """Return whether a stem inside a keyword only extends it: cyclo/hexane, tri/cyclo, gela/tin."""
    if stem.kind is WordKind.CHAIN:
        return previous.text.endswith("cyclo") or previous.kind is None
    if stem.text == "cyclo":
        return is_last and previous.kind is WordKind.NUMERAL
    follows_group = _is_substituent(previous) or previous.text.endswith("ato")
    return len(stem.text) < 4 and previous.kind is not WordKind.NUMERAL and not follows_group


def _opens_keyword(syllables: Sequence[Syllable], lists: WordLists) -> bool:
    """Return whether the first syllable begins a keyword, although it is no stem."""
    first, *rest = syllables
    if first.kind is None:
        return True
    if not rest:
        return False
    following = rest[0]
    if first.kind is WordKind.SUFFIX:
        return _is_false_suffix(first, rest)
    if first.kind is WordKind.FAMILY:
        return True
    if first.kind is WordKind.PREFIX:  # Part of a longer complete word: phenyl/ene.
        if following.kind is None or len(following.text) < 3:
            letters_left = sum(len(syllable.text) for syllable in rest)
            return letters_left < SHORTEST_UNKNOWN_PARENT
        return following.text in lists.suffixes and all(syllable.kind for syllable in rest[:2])
    if first.kind is WordKind.NUMERAL and following.text == "cyclo":
        return True
    if first.kind in LEADING_KINDS:  # An integral part of the name: di/gitoxin, but not kappa/N.
        if following.kind is WordKind.SUFFIX:
            return first.kind is WordKind.NOMENCLATURE or _opens_keyword(rest, lists)
        return following.kind is None and len(following.text) > 1
    return False


def _is_false_suffix(suffix: Syllable, rest: Sequence[Syllable]) -> bool:
    """Return whether the syllable only looks like a suffix: al/izarin, but not yl/methyl."""
    if len(suffix.text) == 1:  # A joining vowel with nothing to join.
        return True
    if suffix.text.endswith(("yl", "ylidene")):
        return False
    for syllable in rest:
        if syllable.kind is not WordKind.SUFFIX:
            return syllable.kind is None or len(suffix.text) < 3
    return False
