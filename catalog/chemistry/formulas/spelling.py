"""Converts the many ways of typing and typesetting a formula to the one that the parser reads."""

import re
import unicodedata

from catalog.chemistry.elements import ELEMENTS
from catalog.errors import Refusal
from catalog.limits import LONGEST_FORMULA

SYMBOLS = {element.symbol: element.name for element in ELEMENTS}
SYMBOLS |= {"D": "Deuterium", "T": "Tritium"}

_SUPERSCRIPT_CHARGE = re.compile("[⁰¹²³⁴-⁹]*[⁺⁻]+[⁰¹²³⁴-⁹]*")
_ISOTOPE = re.compile("[⁰¹²³⁴-⁹]+(?=[A-Z])")
# A subscript is a count whatever follows it; an underscore says so to the parser.
_SUBSCRIPT = re.compile("[₀-₉]+(?:[.][₀-₉]+)?")
_STOP_AFTER_SUBSCRIPT = re.compile("(?<=[₀-₉])[.](?![₀-₉])")
_SIGNS = str.maketrans(
    dict.fromkeys("•∙⋅・*", "·") | dict.fromkeys("−–—‐‑", "-") | {"⁄": "/", ";": ","}
)
_TEX = re.compile(r"([_^])\{([^{}]*)\}")
_VULGAR_FRACTION = re.compile("([A-Za-z)]?[0-9]*) ?([¼-¾⅐-⅞])")
_MIXED_NUMBER = re.compile(r"(?<=[·.,]) ?([0-9]{1,3}) ([1-9])/([2-9])")
_TIMES_WATER = re.compile(r"(?<=[A-Za-z0-9)]) ?[x×] ?(?=[0-9.]+ ?H_?2O)|(?<=[0-9)])(?=[xn]H_?2O)")
_DECIMAL_COMMA = re.compile("[A-Za-z)]0,[0-9]")
# Whole residues in brackets, with no comma between: 0.5(C7 H8) (C H2 Cl2).
_SIDE_BY_SIDE = re.compile(r"((?:^|(?<![^ ,])[0-9.]+)\([^()]*\)) (?=\([^()]*\)(?:$|,| [0-9]))")


class BadFormula(Refusal):
    """A formula cannot be read. The message names the wrong symbol, or the place."""


def normalize_formula(text: str) -> str:
    """Return the formula in ASCII, with `^` before a raised charge and `_` before a subscript."""
    if len(text) > LONGEST_FORMULA:
        raise BadFormula(f"A formula can have at most {LONGEST_FORMULA} characters.")
    if not text.isascii():
        text = _replace_typesetting(text)
    text = re.sub(r"Cp\*", "(C5Me5)", text)
    text = _TEX.sub(r"\1\2", text).translate(_SIGNS)
    text = " ".join(text.split()).rstrip(".,")
    text = _MIXED_NUMBER.sub(_write_improper_fraction, text)
    text = _TIMES_WATER.sub("·", text)
    if _DECIMAL_COMMA.search(text):
        text = re.sub("(?<=[0-9]),(?=[0-9])", ".", text)
    return _SIDE_BY_SIDE.sub(r"\1, ", text)


def _write_improper_fraction(match: re.Match[str]) -> str:
    whole, numerator, denominator = map(int, match.groups())
    return f"{whole * denominator + numerator}/{denominator}"


def _spell_out_fraction(match: re.Match[str]) -> str:
    """Return `1½` as `3/2`. Straight after a count, as in `CaSO4½H2O`, it begins a residue."""
    before, sign = match.groups()
    numerator, denominator = unicodedata.normalize("NFKC", sign).split("⁄")
    if before.isdigit():
        return f"{int(before) * int(denominator) + int(numerator)}/{denominator}"
    if before[1:] or (before and re.match("H[2₂]O", match.string[match.end() :])):
        before += "·"
    return f"{before}{numerator}/{denominator}"


def _replace_typesetting(text: str) -> str:
    text = _VULGAR_FRACTION.sub(_spell_out_fraction, text)
    text = re.sub("[ᴵⱽ]+", r"^\g<0>", text)
    text = _SUPERSCRIPT_CHARGE.sub(r"^\g<0> ", text)
    text = _STOP_AFTER_SUBSCRIPT.sub("·", text)
    text = _ISOTOPE.sub("", text)
    text = _SUBSCRIPT.sub(r"_\g<0>", text)
    visible = [character for character in text if unicodedata.category(character) != "Cf"]
    return unicodedata.normalize("NFKC", "".join(visible))
