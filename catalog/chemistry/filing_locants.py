"""The secondary key: what stands between the words of a name, such as `(2R)-2,4'-` or ` 14`."""

import re
from functools import lru_cache
from typing import NamedTuple

from catalog.chemistry.filing_prefixes import GREEK, Prefixes

# Letters come before digits, as in the paper. Lower bytes are left for separators.
_PRIME, _LATIN, _GREEK, _NUMBER = b"\x05", b"\x06", b"\x07", b"\x08"
_GREEK_ORDER = {name: _GREEK + bytes([65 + place]) for place, name in enumerate(GREEK.values())}
_RING_ORDER = {"O": _LATIN + b"M1", "M": _LATIN + b"M2", "P": _LATIN + b"M3"}
_STEREO_WORDS = frozenset(
    {"cis", "trans", "syn", "anti", "endo", "exo", "meso", "rac", "rel", "all"}
    | {"erythro", "threo", "dl", "dextro", "levo", "laevo"}
)
_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
ROMAN = {"X" * (value // 10) + _UNITS[value % 10]: value for value in range(1, 30)}

_CONFIGURATION = r"(?:\d+[a-z]?'*)?(?:[RS]{1,2}|[EZ])\*?"
_DESCRIPTOR = rf"[(\[](?:{_CONFIGURATION}(?:, ?{_CONFIGURATION})*|[-+±/]+)[)\]]"
# In lower case only before a hyphen: the e of benzo[e]pyrene is a place.
_STEREO_MARK = re.compile(rf"{_DESCRIPTOR}|(?i:{_DESCRIPTOR})-|\b[DLdl](?=-)|\b[DL](?=[,(])")
_TOKEN = re.compile(r"([0-9]+)|([^\W0-9_]+)|'")


class Locants(NamedTuple):
    places: bytes  # Locants and structural prefixes, in a form that sorts.
    stereo: bytes  # Counts only between names with the same places.
    shown: str  # Both, as the paper prints them.


@lru_cache(maxsize=20_000)
def read_locants(text: str, prefixes: Prefixes, is_label: bool = False) -> Locants:
    """A label follows its word, as in `Sudan IV` or `Vitamin P`, where P is not para."""
    stereo_marks = [mark.span() for mark in _STEREO_MARK.finditer(text)]
    places, stereo, shown = b"", b"", ""
    for token in _TOKEN.finditer(text):
        digits, word = token[1], (token[2] or "").lower()
        before, after = text[: token.start()][-1:], text[token.end() : token.end() + 1]
        if digits:
            short, order = digits, _by_value(digits)
        elif not word:
            short, order = "", _PRIME
        elif word.upper() in ROMAN and (len(word) > 1 or is_label or before in ("(", "[")):
            short, order = word.upper(), _by_value(str(ROMAN[word.upper()]))
        else:
            surrogate = prefixes.surrogate(word, after)
            short = word.upper() if surrogate is None else surrogate
            order = _GREEK_ORDER.get(word) or _letter_order(short, is_label or after == "]")
        shown += short
        if word in _STEREO_WORDS or any(
            start <= token.start() < end for start, end in stereo_marks
        ):
            stereo += order
        else:
            places += order
    return Locants(places, stereo, shown)


def _letter_order(letters: str, is_alphabetical: bool) -> bytes:
    if letters in _RING_ORDER and not is_alphabetical:
        return _RING_ORDER[letters]
    return _LATIN + letters.encode() if letters else b""


def _by_value(digits: str) -> bytes:
    digits = digits.lstrip("0")
    return _NUMBER + bytes([min(len(digits) + 16, 255)]) + digits.encode()
