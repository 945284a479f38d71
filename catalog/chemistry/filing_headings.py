"""A name as a row of headings, each with the words it files under and the locants between them.

Most names are one heading. An inverted name starts another at its comma, and so does whatever
follows a label or "and": `Benzene, | 1-chloro-`, `Acid Red 9 | hydrochloride`, `Lead and | its
compounds`. That keeps a substance and its derivatives together.
"""

import re
from functools import lru_cache
from string import ascii_lowercase
from typing import NamedTuple

from catalog.chemistry.filing_locants import ROMAN, read_locants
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
_END_OF_GROUP, _END_OF_LEVEL = b"\x04", b"\x03"


class FilingHeading(NamedTuple):
    primary: str
    secondary: str
    order: bytes


def split_headings(text: str, prefixes: Prefixes) -> list[FilingHeading]:
    found = []
    if initials := _INITIALS.match(text):
        parts = ["".join(_LETTERS.findall(part)) for part in initials.groups() if part]
        found = [_heading(["", ""], [part], prefixes) for part in parts]
        text = text[initials.end() :]
        if not _WORD.search(text):  # C.I. 42555
            return [*found[:-1], _heading(["", text], parts[-1:], prefixes)]
    elif code := _OPENING_CODE.match(text):
        found, text = [_code_heading(code[0], prefixes)], text[code.end() :]

    gaps, words = _gaps_and_words(text, prefixes)
    if not words:
        return [*found, _code_heading(text, prefixes)]
    start = 0
    is_inverted = "," in text and _is_inverted(gaps, words)
    for place in range(1, len(words)):
        if end := _LABEL_OR_AND.match(gaps[place]) or (is_inverted and _COMMA.match(gaps[place])):
            found.append(_heading([*gaps[start:place], end[0]], words[start:place], prefixes))
            gaps[place], start = gaps[place][end.end() :], place
    return [*found, _heading(gaps[start:], words[start:], prefixes)]


def _is_inverted(gaps: list[str], words: list[str]) -> bool:
    """Is a substituent left hanging, as in `Benzene, chloro-`? Not so in `Aniline, sulfate`."""
    return words[-1].lower().endswith(("yl", "oxy", "ro", "mo", "no", "do")) or any(
        map(_OPEN_HYPHEN.match, gaps[2:])
    )


def _gaps_and_words(text: str, prefixes: Prefixes) -> tuple[list[str], list[str]]:
    """The words that count, and what stands before, between and after them."""
    pieces = _WORD.split(text)
    gaps = [pieces[0]]
    words: list[str] = []
    for place in range(1, len(pieces), 2):
        word, after = pieces[place], pieces[place + 1]
        if _counts(word, gaps[-1][-1:], after[:1], not words, prefixes):
            words.append(word)
            gaps.append(after)
        else:
            gaps[-1] += word + after
    return gaps, words


@lru_cache(maxsize=50_000)
def _counts(word: str, before: str, after: str, is_first: bool, prefixes: Prefixes) -> bool:
    """Does the word belong in the primary key, given the marks on either side of it?"""
    if prefixes.surrogate(word.lower(), after) is not None:
        return False
    if word in ROMAN and not is_first:
        return False
    if len(word) > 4:
        return True
    if before in ("(", "[", ",", "-") and after in (")", "]", ",", ":"):
        # Fusion letters run in sequence: benzo[ghi]perylene.
        return not (word in ascii_lowercase or word.upper() in (*ROMAN, "RS", "SR"))
    # A fragment that holds a digit, such as 4aH; but NSC123 files under NSC.
    return len(word) > 3 or not (before.isdigit() or (after.isdigit() and not is_first))


def _code_heading(text: str, prefixes: Prefixes) -> FilingHeading:
    """With no word to file under, the first letters serve: 2,4-D under D and R-12 under R."""
    pieces = _LETTERS.split(text, maxsplit=1)
    if len(pieces) == 3:
        return _heading([pieces[0], pieces[2]], [pieces[1]], prefixes)
    number = read_locants(text, prefixes)
    return FilingHeading(number.shown, "", _NUMBERS_LAST + number.places + _END_OF_LEVEL)


def _heading(gaps: list[str], words: list[str], prefixes: Prefixes) -> FilingHeading:
    """Ordered by letters, parent's locants, substituents' locants, label, stereochemistry."""
    parent, substituents, stereo, shown = b"", b"", b"", ""
    depth = 0
    for gap, word in zip(gaps, words, strict=False):
        if gap in ("", " "):
            continue
        locants = read_locants(gap, prefixes)
        stereo += locants.stereo
        shown += locants.shown
        depth += gap.count("(") + gap.count("[") - gap.count(")") - gap.count("]")
        if locants.places:
            parent += locants.places + _END_OF_GROUP
            if depth > 0 or _is_substituent(word):  # Then the parent is still to come.
                parent, substituents = b"", substituents + parent

    label = b""
    if tail := gaps[-1]:
        is_locant = tail.startswith(",")  # Xylene, o-
        locants = read_locants(tail, prefixes, not is_locant)
        stereo += locants.stereo
        is_number = locants.shown.isdigit() and tail.strip(" -,").isdigit() and not is_locant
        shown += locants.shown.zfill(3) if is_number else locants.shown
        if is_locant and locants.places:
            parent += locants.places + _END_OF_GROUP
        else:
            label = locants.places
    primary = "".join(words).upper()
    levels = (primary.encode(), parent, substituents, label, stereo, b"")
    return FilingHeading(primary, shown, _END_OF_LEVEL.join(levels))


@lru_cache(maxsize=20_000)
def _is_substituent(word: str) -> bool:
    return _SUBSTITUENT.search(word.lower()) is not None
