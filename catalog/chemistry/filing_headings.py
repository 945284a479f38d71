"""Splits a name into headings, each with the words it files under and the locants between them.

Most names are one heading. An inverted name starts another at its comma, and so does whatever
follows a label or "and": `Benzene, | 1-chloro-`, `Acid Red 9 | hydrochloride`, `Lead and | its
compounds`. That keeps a substance and its derivatives together.
"""

import re
from functools import lru_cache
from string import ascii_lowercase
from typing import NamedTuple

from catalog.chemistry.filing_locants import ROMAN, WORD_LIKE_DESCRIPTOR, read_locants
from catalog.chemistry.filing_prefixes import Prefixes

_WORD = re.compile(r"([^\W0-9_]{2,})")
_LETTERS = re.compile(r"([^\W0-9_]+)")
_INITIALS = re.compile(
    r"(?:(C\.? ?I\b\.?|(?:[A-Z]\.){2,})|([A-Z]{1,2}) ?& ?([A-Z])\b)(?![-,])", re.I | re.A
)
_OPENING_CODE = re.compile(r"(?:[\d,]+-[A-Z]|[A-Z]-?\d+[A-Za-z]?),? (?=[A-Za-z]{2})")
_LABEL = r"(?: [A-Z]{1,4}\d*| \d+[A-Za-z]{0,3}(?::\d+)?|-\d{2,}[A-Za-z]?)"
_LABEL_OR_AND = re.compile(rf"{_LABEL}(?: |, (?![\dA-Z]\W))|,? and ")
_COMMA = re.compile(r"[)\]]*,|.*?[-)\]], ")
_OPEN_HYPHEN = re.compile(r"[)\]]*-(?:[, ]|$)")
_SUBSTITUENT = re.compile(
    r"yl(?!ic|ate|amine|ene$|ene?di|ol$)|oxy(?!l)|oxo(?!l)|(?:chlor|brom|fluor|iod|nitr|hydr)o"
    r"|amino|imino|amido|cyano|mercapto|thio(?!l|n|ph)|^(?:bis|tris|di|tri|tetra)$"
)
_NUMBERS_LAST = b"\xff"
_END_OF_GROUP = b"\x04"
_END_OF_LEVEL = b"\x03"


class FilingHeading(NamedTuple):
    primary: str  # The words, as the paper prints them.
    secondary: str  # The locants and prefixes, as the paper prints them.
    order: bytes  # Both, in a form that sorts.


def split_headings(text: str, prefixes: Prefixes) -> list[FilingHeading]:
    """Return the headings of a normalized name. There is always at least one."""
    headings = []
    if initials := _INITIALS.match(text):
        for part in filter(None, initials.groups()):
            letters = "".join(_LETTERS.findall(part))
            headings.append(_build_heading(["", ""], [letters], prefixes))
        text = text[initials.end() :]
        if not _WORD.search(text):
            # In C.I. 42555, the rest is a label of the last initials.
            headings[-1] = _build_heading(["", text], [letters], prefixes)
            return headings
    elif code := _OPENING_CODE.match(text):
        headings.append(_build_code_heading(code[0], prefixes))
        text = text[code.end() :]
    return headings + _split_at_labels_and_commas(text, prefixes)


def _split_at_labels_and_commas(text: str, prefixes: Prefixes) -> list[FilingHeading]:
    gaps, words = _split_gaps_and_words(text, prefixes)
    if not words:
        return [_build_code_heading(text, prefixes)]

    is_inverted = "," in text and _is_inverted(gaps, words)
    headings = []
    start = 0
    for index in range(1, len(words)):
        ending = _LABEL_OR_AND.match(gaps[index])
        if not ending and is_inverted:
            ending = _COMMA.match(gaps[index])
        if ending:
            heading_gaps = [*gaps[start:index], ending[0]]
            headings.append(_build_heading(heading_gaps, words[start:index], prefixes))
            gaps[index] = gaps[index][ending.end() :]
            start = index
    headings.append(_build_heading(gaps[start:], words[start:], prefixes))
    return headings


def _is_inverted(gaps: list[str], words: list[str]) -> bool:
    """Return whether a substituent follows its parent, as in `Benzene, chloro-`.

    `Aniline, sulfate` has a comma, but is not inverted.
    """
    if words[-1].lower().endswith(("yl", "oxy", "ro", "mo", "no", "do")):
        return True
    return any(_OPEN_HYPHEN.match(gap) for gap in gaps[2:])


def _split_gaps_and_words(text: str, prefixes: Prefixes) -> tuple[list[str], list[str]]:
    """Return the text before, between and after the words of the primary key, and those words."""
    pieces = _WORD.split(text)
    gaps = [pieces[0]]
    words: list[str] = []
    in_descriptors: set[int] = set()
    for descriptor in WORD_LIKE_DESCRIPTOR.finditer(text):
        in_descriptors.update(range(*descriptor.span()))
    position = len(pieces[0])
    for index in range(1, len(pieces), 2):
        word = pieces[index]
        next_gap = pieces[index + 1]
        is_first = not words
        is_primary = _is_primary_word(word, gaps[-1][-1:], next_gap[:1], is_first, prefixes)
        is_descriptor = position in in_descriptors
        position += len(word) + len(next_gap)
        if is_primary and not is_descriptor:
            words.append(word)
            gaps.append(next_gap)
        else:
            gaps[-1] += word + next_gap
    return gaps, words


@lru_cache(maxsize=50_000)
def _is_primary_word(
    word: str, before: str, after: str, is_first: bool, prefixes: Prefixes
) -> bool:
    """Return whether the word belongs in the primary key, given the character on either side."""
    if prefixes.surrogate(word.lower(), after) is not None:
        return False
    if word in ROMAN and not is_first:
        return False
    if len(word) > 4:
        return True
    if before in ("(", "[", ",", "-") and after in (")", "]", ",", ":"):
        # Fusion letters run in sequence: benzo[ghi]perylene.
        is_fusion_letters = word in ascii_lowercase
        is_descriptor = word.upper() in (*ROMAN, "RS", "SR")
        return not is_fusion_letters and not is_descriptor
    if len(word) > 3:
        return True
    # Letters beside a digit are a locant, such as 4aH; but NSC123 files under NSC.
    if before.isdigit():
        return False
    return is_first or not after.isdigit()


def _build_code_heading(text: str, prefixes: Prefixes) -> FilingHeading:
    """Build a heading for text that has no word, from its first letters.

    So 2,4-D files under D, and R-12 under R.
    """
    pieces = _LETTERS.split(text, maxsplit=1)
    if len(pieces) == 3:
        before, letters, after = pieces
        return _build_heading([before, after], [letters], prefixes)
    number = read_locants(text, prefixes)
    return FilingHeading(number.shown, "", _NUMBERS_LAST + number.places + _END_OF_LEVEL)


def _build_heading(gaps: list[str], words: list[str], prefixes: Prefixes) -> FilingHeading:
    """Build a heading from its words and the gaps around them.

    It sorts by letters, the parent's locants, the substituents' locants, label and stereochemistry.
    """
    parent = substituents = label = stereo = b""
    secondary = ""
    depth = 0
    for gap, word in zip(gaps, words, strict=False):
        if gap in ("", " "):
            continue
        locants = read_locants(gap, prefixes)
        stereo += locants.stereo
        secondary += locants.shown
        depth += gap.count("(") + gap.count("[") - gap.count(")") - gap.count("]")
        if locants.places:
            parent += locants.places + _END_OF_GROUP
            if depth > 0 or _is_substituent(word):  # Then the parent is still to come.
                substituents += parent
                parent = b""

    tail = gaps[-1]
    if tail:
        is_label = not tail.startswith(",")  # In `Xylene, o-` it is a locant.
        locants = read_locants(tail, prefixes, is_label)
        stereo += locants.stereo
        if is_label and locants.shown.isdigit() and tail.strip(" -,").isdigit():
            secondary += locants.shown.zfill(3)
        else:
            secondary += locants.shown
        if is_label:
            label = locants.places
        elif locants.places:
            parent += locants.places + _END_OF_GROUP

    primary = "".join(words).upper()
    levels = (primary.encode(), parent, substituents, label, stereo, b"")
    return FilingHeading(primary, secondary, _END_OF_LEVEL.join(levels))


@lru_cache(maxsize=20_000)
def _is_substituent(word: str) -> bool:
    return _SUBSTITUENT.search(word.lower()) is not None
