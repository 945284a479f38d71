"""A chemical name made ready for filing: one spelling, with its asides taken out."""

import re
import unicodedata

from catalog.chemistry.filing_prefixes import GREEK
from catalog.words import fold, spelling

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
    """No accents, Greek letters spelt out, one kind of dash and prime; the case is kept."""
    if not name.isascii() or '"' in name:
        name = unicodedata.normalize("NFKC", spelling(name.translate(_DOUBLE_PRIMES)))
        name = _GREEK_RUN.sub(_spelt_out, _BEYOND_ASCII.sub(_unaccented, name))
    return _NUMBER_SIGN.sub("", _POSSESSIVE.sub("", spelling(_MARKUP.sub("", name))))


def _unaccented(letter: re.Match[str]) -> str:
    return fold(letter[0]).upper() if letter[0].isupper() else fold(letter[0])


def _spelt_out(run: re.Match[str]) -> str:
    letters = run[0].casefold()
    if len(set(letters)) > 2:  # A word of Greek, not locants.
        return run[0]
    return "".join(f".{GREEK[letter]}-" for letter in letters)


def split_asides(text: str) -> tuple[str, str]:
    """The name, and the brackets that trail it: `Urethane` and `(Ethyl carbamate)`."""
    if " (" not in text and " [" not in text:
        return text, ""
    name, asides = "", ""
    depth = opened = kept_from = 0
    for bracket in _BRACKET.finditer(text):
        if bracket[0] in "([{":
            opened = opened if depth else bracket.start()
            depth += 1
        elif depth:
            depth -= 1
            if (
                not depth
                and _may_open_aside(text, opened)
                and _AFTER_ASIDE.match(text, bracket.end())
            ):
                name += text[kept_from : opened - 1]
                asides += text[opened : bracket.end()]
                kept_from = bracket.end()
    if depth and _may_open_aside(text, opened):  # Never closed.
        return name + text[kept_from : opened - 1], asides + text[opened:]
    return name + text[kept_from:], asides


def _may_open_aside(text: str, place: int) -> bool:
    before = text[max(place - 5, 0) : place]
    return before.endswith(" ") and not _NEEDS_BRACKET.search(before)
