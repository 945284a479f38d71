"""The secondary key: what stands between the words of a name, such as `(2R)-2,4'-` or ` 14`."""

import re
from functools import lru_cache
from typing import NamedTuple

from catalog.chemistry.filing_prefixes import GREEK, Prefixes

# Letters come before digits, as in the paper. Lower bytes are left for separators.
_PRIME = b"\x05"
_LATIN = b"\x06"
_GREEK = b"\x07"
_NUMBER = b"\x08"
_GREEK_ORDER = {name: _GREEK + bytes([code]) for code, name in enumerate(GREEK.values(), ord("A"))}
# Ortho, meta and para file together, in that order.
_RING_ORDER = {"O": _LATIN + b"M1", "M": _LATIN + b"M2", "P": _LATIN + b"M3"}
_STEREO_WORDS = frozenset(
    {"cis", "trans", "syn", "anti", "endo", "exo", "meso", "rac", "rel", "all"}
    | {"erythro", "threo", "dl", "dextro", "levo", "laevo"}
)
_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
ROMAN = {"X" * (value // 10) + _UNITS[value % 10]: value for value in range(1, 30)}

_CONFIGURATION = r"(?:\d+[a-z]?'*)?(?:[RS]{1,2}|[EZ])\*?"
_AXIS_OR_PLANE = r"(?:\d+[a-z]?'*)?(?:[RS]_?\(?(?:ax|[apPSC])\)?|[ap][RS]|[RSEZ]{1,3}|[rs])\*?"
_POLYHEDRON = r"(?:L|A|TP|TPY|TS|T|SP|SS|SPY|TBPY|TB|OC|TPR|PBPY|PB|OCF|TPRS|CU|SAPR|SA|DD|HBPY)"
# Descriptors with letters enough to be taken for words: (Ra)-, (1R,2Sp)- and (OC-6-11)-.
WORD_LIKE_DESCRIPTOR = re.compile(
    rf"[(\[](?:{_AXIS_OR_PLANE}(?:, ?{_AXIS_OR_PLANE})*|{_POLYHEDRON}-\d[-\dAC'.a-z]*)"
    r"(?:[)\]]-|-[(\[])"
)
_DESCRIPTOR = rf"[(\[](?:{_CONFIGURATION}(?:, ?{_CONFIGURATION})*|[-+±/]+)[)\]]"
# In lower case only before a hyphen: the e of benzo[e]pyrene is a locant.
_STEREO_MARK = re.compile(rf"{_DESCRIPTOR}|(?i:{_DESCRIPTOR})-|\b[DLdl](?=-)|\b[DL](?=[,(])")
_TOKEN = re.compile(r"([0-9]+)|([^\W0-9_]+)|'")


class Locants(NamedTuple):
    places: bytes  # Locants and structural prefixes, in a form that sorts.
    stereo: bytes  # Counts only between names with the same places.
    shown: str  # Both, as the paper prints them.


@lru_cache(maxsize=20_000)
def read_locants(text: str, prefixes: Prefixes, is_label: bool = False) -> Locants:
    """Return the locants, prefixes and stereo descriptors in the text between two words.

    A label follows its word, as in `Sudan IV` or `Vitamin P`, where P is not para.
    """
    stereo_positions: set[int] = set()
    for mark in (*_STEREO_MARK.finditer(text), *WORD_LIKE_DESCRIPTOR.finditer(text)):
        stereo_positions.update(range(mark.start(), mark.end()))

    places = stereo = b""
    shown = ""
    for token in _TOKEN.finditer(text):
        printed, order = _read_token(token, prefixes, is_label)
        shown += printed
        if token[0].lower() in _STEREO_WORDS or token.start() in stereo_positions:
            stereo += order
        else:
            places += order
    return Locants(places, stereo, shown)


def _read_token(token: re.Match[str], prefixes: Prefixes, is_label: bool) -> tuple[str, bytes]:
    """Return a number, word or prime as the paper prints it, and in a form that sorts."""
    digits, letters = token.groups()
    if digits:
        return digits, _encode_number(digits)
    if not letters:
        return "", _PRIME

    word = letters.lower()
    capitals = word.upper()
    before = token.string[: token.start()][-1:]
    after = token.string[token.end() : token.end() + 1]
    if capitals in ROMAN and (len(word) > 1 or is_label or before in ("(", "[")):
        return capitals, _encode_number(str(ROMAN[capitals]))

    printed = prefixes.surrogate(word, after)
    if printed is None:
        printed = capitals
    if word in _GREEK_ORDER:
        return printed, _GREEK_ORDER[word]
    return printed, _encode_letters(printed, is_alphabetical=is_label or after == "]")


def _encode_letters(letters: str, is_alphabetical: bool) -> bytes:
    if not letters:
        return b""
    if letters in _RING_ORDER and not is_alphabetical:
        return _RING_ORDER[letters]
    return _LATIN + letters.encode()


def _encode_number(digits: str) -> bytes:
    """Return the digits after their length, so that numbers sort by value."""
    digits = digits.lstrip("0")
    length = min(len(digits) + 16, 255)
    return _NUMBER + bytes([length]) + digits.encode()
