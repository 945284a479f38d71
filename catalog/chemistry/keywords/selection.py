"""Choosing a name's keywords from the index points of its words."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from catalog.chemistry.keywords.index_points import Priority, find_index_points
from catalog.chemistry.keywords.syllables import split_syllables
from catalog.chemistry.keywords.word_lists import BUILT_IN, WordKind, WordLists
from catalog.words import fold

# Greek letters, primes and raised or lowered signs are locants, so they break a word.
_LETTER = r"[^\W\d_ªº²³¹µ¼-¾\u02b0-\u02ff\u0370-\u03ff\u1d2c-\u1d6a\u2070-\u218f]"
_WORD = re.compile(rf"{_LETTER}+(?:[\u0300-\u036f]+{_LETTER}*)*")
_ANYTHING = re.compile(r"[^\W_]+")
_ANY_SIGNS = re.compile(r"\S+")
_SPACE = re.compile(r"\s")
# After "hexa", these show that it is the chain and no multiplier: hexa-2,4-dienal.
_UNSATURATION = re.compile(r"-[\d,()EZ]{3,40}-(?:di|tri|tetra|penta|hexa|hepta)?[ey]n")
_AFTER_FUSION_LETTERS = ("]", ",", ":", "'")
_SUBSTITUENT_ENDINGS = ("yl", "oxy", "o", "ylidene")


class Keyword(NamedTuple):
    start: int  # The index point, in the name as given.
    text: str  # In lower case, to the end of that run of letters.


class _Candidate(NamedTuple):
    start: int
    end: int
    worth: Priority


def find_keywords(name: str, lists: WordLists = BUILT_IN) -> list[Keyword]:
    """The name's keywords from left to right: at least one, unless the name is blank."""
    candidates = list(_candidates(name, lists))
    chosen = _informative(name, candidates) or _last_resort(name, candidates)
    return [Keyword(start, name[start:end].lower()) for start, end, _ in chosen]


def _candidates(name: str, lists: WordLists) -> Iterator[_Candidate]:
    for run in _WORD.finditer(name):
        start, end = run.span()
        word = _plain(run[0])
        if name.startswith(_AFTER_FUSION_LETTERS, end) and _is_in_alphabetical_order(word):
            continue
        points = find_index_points(word, lists)
        for offset, worth in points:
            yield _Candidate(start + offset, end, worth)
        if word.endswith("a") and _UNSATURATION.match(name, end):
            last = split_syllables(word, lists)[-1]
            if last.kind is WordKind.NUMERAL and all(
                point.worth > Priority.FAMILY for point in points
            ):
                yield _Candidate(end - len(last.text), end, Priority.KEYWORD)


def _is_in_alphabetical_order(word: str) -> bool:
    """As the letters that place a fused ring are: benzo[ghi]perylene."""
    return all(0 < ord(second) - ord(first) <= 2 for first, second in pairwise(word))


def _plain(word: str) -> str:
    """Lower case without accents, letter for letter, so that offsets hold."""
    if word.isascii():
        return word.lower()
    return "".join((fold(letter) or letter)[0] for letter in word)


def _informative(name: str, candidates: list[_Candidate]) -> list[_Candidate]:
    """The keywords, and each family name that does not just name a derivative of one."""
    chosen = []
    derivatives_from = None
    for candidate in candidates:
        start, end, worth = candidate
        if worth > Priority.FAMILY:
            continue
        if worth is Priority.FAMILY and derivatives_from is not None and start > derivatives_from:
            continue
        chosen.append(candidate)
        if derivatives_from is None and worth is Priority.KEYWORD:
            derivatives_from = _end_of_parent(name, end)
    return chosen


def _end_of_parent(name: str, end_of_keyword: int) -> int | None:
    """The next space, unless the name so far is a substituent, as in "pyridin-2-yl acetate"."""
    space = _SPACE.search(name, end_of_keyword)
    if space is None:
        return len(name)
    last_letters = name[max(0, space.start() - 12) : space.start()].rstrip(")]}-,").lower()
    return None if last_letters.endswith(_SUBSTITUENT_ENDINGS) else space.start()


def _last_resort(name: str, candidates: list[_Candidate]) -> list[_Candidate]:
    """The derivative names; failing those, the longest of the least bad words; or any signs."""
    if derivatives := [each for each in candidates if each.worth is Priority.DERIVATIVE]:
        return derivatives
    if candidates:
        return [min(candidates, key=lambda each: (each.worth, each.start - each.end))]
    found = _ANYTHING.search(name) or _ANY_SIGNS.search(name)
    return [_Candidate(*found.span(), Priority.NONE)] if found else []
