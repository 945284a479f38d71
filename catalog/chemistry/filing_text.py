"""Prepares a chemical name for filing: gives it one spelling, and takes out its asides."""

import re
import unicodedata

from catalog.chemistry.filing_prefixes import GREEK
from catalog.words import fold, normalize_spelling

_GREEK_RUN = re.compile("[α-ωΑ-ΡΣ-Ω]+")
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]")
_DOUBLE_PRIMES = str.maketrans({"″": "''", '"': "''", "™": "", "∆": "Δ"})
_MARKUP = re.compile(r"</?(?:i|em|b|sub|sup)>", re.I)
_POSSESSIVE = re.compile(r"(?<=[A-Za-z]{2})'(?=s\b)")
_NUMBER_SIGN = re.compile(r"(?<= )(?:N[or]\.? ?|#)(?=\d)|(?<= )no\. ?(?=\d)")
_BRACKET = re.compile(r"[(\[{]|[)\]}]")
# After these a bracket holds the name itself: poly (vinyl chloride).
_NEEDS_BRACKET = re.compile(r"(?:poly|bis|[-,]) $", re.I)
_AFTER_ASIDE = re.compile(r"$|[,;]| [(\[]")


def normalize_name(name: str) -> str:
    """Return the name with no accents, Greek letters spelt out, and one kind of dash and prime.

    The case is kept.
    """
    if not name.isascii() or '"' in name:
        name = normalize_spelling(name.translate(_DOUBLE_PRIMES))
        name = unicodedata.normalize("NFKC", name)
        name = _BEYOND_ASCII.sub(_remove_accent, name)
        name = _GREEK_RUN.sub(_spell_out_greek, name)
    name = normalize_spelling(_MARKUP.sub("", name))
    name = _POSSESSIVE.sub("", name)
    return _NUMBER_SIGN.sub("", name)


def _remove_accent(match: re.Match[str]) -> str:
    letter = match[0]
    if letter.isupper():
        return fold(letter).upper()
    return fold(letter)


def _spell_out_greek(match: re.Match[str]) -> str:
    letters = match[0].casefold()
    if len(set(letters)) > 2:  # A word of Greek, not locants.
        return match[0]
    return "".join(f".{GREEK[letter]}-" for letter in letters)


def split_asides(text: str) -> tuple[str, str]:
    """Return the name and the brackets that trail it: `Urethane` and `(Ethyl carbamate)`."""
    if " (" not in text and " [" not in text:
        return text, ""
    name = asides = ""
    depth = 0
    opened_at = 0  # The outermost bracket that is open.
    rest_start = 0  # The text from here on is in neither result yet.
    for bracket in _BRACKET.finditer(text):
        if bracket[0] in "([{":
            if depth == 0:
                opened_at = bracket.start()
            depth += 1
        elif depth > 0:
            depth -= 1
            if depth > 0 or not _can_open_aside(text, opened_at):
                continue
            if _AFTER_ASIDE.match(text, bracket.end()):
                name += text[rest_start : opened_at - 1]
                asides += text[opened_at : bracket.end()]
                rest_start = bracket.end()
    if depth > 0 and _can_open_aside(text, opened_at):  # Never closed.
        return name + text[rest_start : opened_at - 1], asides + text[opened_at:]
    return name + text[rest_start:], asides


def _can_open_aside(text: str, position: int) -> bool:
    before = text[max(position - 5, 0) : position]
    return before.endswith(" ") and not _NEEDS_BRACKET.search(before)
