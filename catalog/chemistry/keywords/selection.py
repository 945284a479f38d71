"""Chooses a name's keywords from the index points of its words."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from catalog.chemistry.keywords.index_points import Priority, find_index_points
from catalog.chemistry.keywords.solvents import blank_solvents
from catalog.chemistry.keywords.syllables import split_syllables
from catalog.chemistry.keywords.word_lists import BUILT_IN, WordKind, WordLists
from catalog.words import fold

# Greek letters, primes and raised or lowered signs are locants, so they break a word.
_LETTER = r"[^\W\d_ªº²³¹µ¼-¾\u02b0-\u02ff\u0370-\u03ff\u1d2c-\u1d6a\u2070-\u218f]"
_WORD = re.compile(rf"{_LETTER}+(?:[\u0300-\u036f]+{_LETTER}*)*")
_LETTERS_OR_DIGITS = re.compile(r"[^\W_]+")
_ANY_SIGNS = re.compile(r"\S+")
_SPACE = re.compile(r"\s")
# After "hexa", these show that it is the chain and no multiplier: hexa-2,4-dienal.
_UNSATURATION = re.compile(r"-[\d,()EZ]{3,40}-(?:di|tri|tetra|penta|hexa|hepta)?[ey]n")
_CONFIGURATION = re.compile(r"\s*(?:(?:\([-+−±/RSEZ]{1,3}\)|[DLdl]{1,2}|rac|cis|trans)-){0,3}")
_AFTER_FUSION_LETTERS = ("]", ",", ":", "'")
_SUBSTITUENT_ENDINGS = ("yl", "oxy", "o", "ylidene")


class Keyword(NamedTuple):
    start: int  # The index point, in the name as given.
    text: str  # In lower case, to the end of that run of letters.


class _Candidate(NamedTuple):
    start: int
    end: int
    priority: Priority


def find_keywords(name: str, lists: WordLists = BUILT_IN) -> list[Keyword]:
    """Return the name's keywords from left to right: at least one, unless the name is blank."""
    compound = blank_solvents(name)
    candidates = list(_find_candidates(compound, lists))
    chosen = _choose_informative(compound, candidates) or _choose_fallback(name, candidates)
    word = _find_only_word(compound, chosen, lists)
    if word and all(candidate.start != word.start() for candidate in chosen):
        chosen = sorted([_Candidate(*word.span(), Priority.KEYWORD), *chosen])
    return [Keyword(start, name[start:end].lower()) for start, end, _ in chosen]


def _find_only_word(name: str, chosen: list[_Candidate], lists: WordLists) -> re.Match[str] | None:
    """Return the word of a name that has only one, apart from a configuration and a salt's name.

    Such a name is often a trivial one that only seems to have syllables: oxy/codone.
    """
    configuration = _CONFIGURATION.match(name)
    assert configuration  # The pattern matches the empty string too.
    word = _WORD.match(name, configuration.end())
    if word is None:
        return None
    rest = name[word.end() :]
    if not _LETTERS_OR_DIGITS.search(rest):
        return word
    if not rest.startswith((" ", ", ")) or word[0].lower().endswith(_SUBSTITUENT_ENDINGS):
        return None
    if chosen and name[: chosen[0].start].lower().endswith("yl"):  # Acetyl/choline iodide.
        return None
    is_parent = False
    for candidate in chosen:
        if candidate.end == word.end():
            is_parent = True
        elif candidate.priority is not Priority.ELEMENT:
            return None
    is_inverted = "-" in rest  # As in “Nitrobenzene, 4-chloro-”.
    return word if is_parent and not is_inverted else None


def _find_candidates(name: str, lists: WordLists) -> Iterator[_Candidate]:
    for match in _WORD.finditer(name):
        start, end = match.span()
        word = _fold_word(match[0])
        if name.startswith(_AFTER_FUSION_LETTERS, end) and _is_fusion_letters(word):
            continue
        points = find_index_points(word, lists)
        for offset, priority in points:
            yield _Candidate(start + offset, end, priority)
        if word.endswith("a") and _UNSATURATION.match(name, end):
            last_syllable = split_syllables(word, lists)[-1]
            has_keyword = any(point.worth <= Priority.FAMILY for point in points)
            if last_syllable.kind is WordKind.NUMERAL and not has_keyword:
                yield _Candidate(end - len(last_syllable.text), end, Priority.KEYWORD)


def _is_fusion_letters(word: str) -> bool:
    """Return whether the letters run in alphabetical order, as in benzo[ghi]perylene."""
    return all(0 < ord(second) - ord(first) <= 2 for first, second in pairwise(word))


def _fold_word(word: str) -> str:
    """Return the word in lower case without accents, letter for letter, so that offsets hold."""
    if word.isascii():
        return word.lower()
    letters = []
    for letter in word:
        folded = fold(letter) or letter
        letters.append(folded[0])
    return "".join(letters)


def _choose_informative(name: str, candidates: list[_Candidate]) -> list[_Candidate]:
    """Return the keywords, and each family name that does not just name a derivative of one."""
    chosen = []
    parent_end = None
    for candidate in candidates:
        if candidate.priority > Priority.FAMILY:
            continue
        follows_parent = parent_end is not None and candidate.start > parent_end
        if candidate.priority is Priority.FAMILY and follows_parent:
            continue
        chosen.append(candidate)
        if parent_end is None and candidate.priority is Priority.KEYWORD:
            parent_end = _find_parent_end(name, candidate.end)
    return chosen


def _find_parent_end(name: str, keyword_end: int) -> int | None:
    """Return the position of the next space, where the parent compound's name ends.

    Return None if the name so far is only a substituent, as in "pyridin-2-yl acetate".
    """
    space = _SPACE.search(name, keyword_end)
    if space is None:
        return len(name)
    last_letters = name[max(0, space.start() - 12) : space.start()].rstrip(")]}-,").lower()
    if last_letters.endswith(_SUBSTITUENT_ENDINGS):
        return None
    return space.start()


def _choose_fallback(name: str, candidates: list[_Candidate]) -> list[_Candidate]:
    """Return the derivative names; failing those, the longest of the best words; or any signs."""
    derivatives = [
        candidate for candidate in candidates if candidate.priority is Priority.DERIVATIVE
    ]
    if derivatives:
        return derivatives
    if candidates:
        return [min(candidates, key=_rank_by_priority_then_length)]
    match = _LETTERS_OR_DIGITS.search(name) or _ANY_SIGNS.search(name)
    if match:
        return [_Candidate(match.start(), match.end(), Priority.NONE)]
    return []


def _rank_by_priority_then_length(candidate: _Candidate) -> tuple[Priority, int]:
    length = candidate.end - candidate.start
    return candidate.priority, -length
