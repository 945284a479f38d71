"""Where one word could be indexed, and how good each place is."""

from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from catalog.chemistry.keywords.syllables import INDEXED_KINDS, Syllable, split_syllables
from catalog.chemistry.keywords.word_lists import WordKind, WordLists

SHORTEST_WORD = 3  # Anything shorter is a locant, a descriptor or an element's symbol.
SHORTEST_UNKNOWN_PARENT = 6  # Methyl/prednisolone is cut; chloroquine is not.
LEADING_KINDS = frozenset({WordKind.PREFIX, WordKind.NUMERAL, WordKind.NOMENCLATURE})


class Priority(IntEnum):
    KEYWORD = 1
    ELEMENT = 2  # A keyword, but no parent: "sodium benzoate" is about the benzoate too.
    FAMILY = 3
    # The rest serve only a name that has nothing better.
    DERIVATIVE = 4
    AFFIX = 5
    SYMBOL = 6
    NONE = 7


_WORTH_OF_EXCLUDED = {
    WordKind.FAMILY: Priority.FAMILY,
    WordKind.DERIVATIVE: Priority.DERIVATIVE,
    WordKind.PREFIX: Priority.AFFIX,
}


class IndexPoint(NamedTuple):
    offset: int
    worth: Priority


@lru_cache(maxsize=50_000)
def find_index_points(word: str, lists: WordLists) -> tuple[IndexPoint, ...]:
    """The possible index points of a lower-case word, from left to right."""
    if len(word) < SHORTEST_WORD:
        return (IndexPoint(0, Priority.SYMBOL),)
    parts = split_syllables(word, lists)
    offsets = accumulate((len(part.text) for part in parts), initial=0)
    points = []
    in_keyword = False
    for place, (offset, part) in enumerate(zip(offsets, parts, strict=False)):
        before = parts[place - 1] if place else None
        if part.kind in INDEXED_KINDS:
            if not (in_keyword and before and _continues(before, part, part is parts[-1])):
                worth = Priority.ELEMENT if part.kind is WordKind.ELEMENT else Priority.KEYWORD
                points.append(IndexPoint(offset, worth))
            in_keyword = True
        elif not in_keyword and _opens_keyword(parts[place:], lists):
            points.append(IndexPoint(offset, Priority.KEYWORD))
            in_keyword = True
        elif part.kind in _WORTH_OF_EXCLUDED and (not in_keyword or _is_substituent(before)):
            points.append(IndexPoint(offset, _WORTH_OF_EXCLUDED[part.kind]))
    return tuple(points) or (IndexPoint(0, Priority.AFFIX if len(parts) > 1 else Priority.NONE),)


def _is_substituent(part: Syllable | None) -> bool:
    return part is not None and (part.kind is WordKind.PREFIX or part.text.endswith("yl"))


def _continues(before: Syllable, part: Syllable, is_last: bool) -> bool:
    """Whether a stem inside a keyword is only more of it: cyclo/hexane, tri/cyclo, gela/tin."""
    if part.kind is WordKind.CHAIN:
        return before.text.endswith("cyclo") or before.kind is None
    if part.text == "cyclo":
        return is_last and before.kind is WordKind.NUMERAL
    follows_group = _is_substituent(before) or before.text.endswith("ato")
    return len(part.text) < 4 and before.kind is not WordKind.NUMERAL and not follows_group


def _opens_keyword(parts: Sequence[Syllable], lists: WordLists) -> bool:
    """Whether a syllable that is no stem begins a keyword all the same."""
    first, *rest = parts
    if first.kind is None:
        return True
    if not rest:
        return False
    following = rest[0]
    if first.kind is WordKind.SUFFIX:  # It only looks like one: al/izarin, but not yl/methyl.
        if len(first.text) == 1:  # A joining vowel with nothing to join.
            return True
        after_suffixes = next((part for part in rest if part.kind is not WordKind.SUFFIX), None)
        if after_suffixes is None or first.text.endswith(("yl", "ylidene")):
            return False
        return after_suffixes.kind is None or len(first.text) < 3
    if first.kind is WordKind.FAMILY:
        return True
    if first.kind is WordKind.PREFIX:  # Part of a longer complete word: phenyl/ene.
        if following.kind is None or len(following.text) < 3:
            left = sum(len(part.text) for part in rest)
            return left < SHORTEST_UNKNOWN_PARENT
        return following.text in lists.suffixes and all(part.kind for part in rest[:2])
    if first.kind is WordKind.NUMERAL and following.text == "cyclo":
        return True
    if first.kind in LEADING_KINDS:  # An integral part of the name: di/gitoxin, but not kappa/N.
        if following.kind is WordKind.SUFFIX:
            return first.kind is WordKind.NOMENCLATURE or _opens_keyword(rest, lists)
        return following.kind is None and len(following.text) > 1
    return False
