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
_FULL_STOP = re.compile(r"(_?[0-9]*)\.([0-9]*)")
_RUN_OF_ATOMS = re.compile(r"[A-Za-z0-9.]*")
_SYMBOL = re.compile("[A-Z][a-z]?")
_ADDUCT = re.compile(r"(?:[HD]2 ?O|NH3|H3N|HF|HCl|ClH|HBr|BrH|HI)(?![A-Za-z0-9])|C[0-9H]|[(\[]")
# Whole residues in brackets, with no comma between: 0.5(C7 H8) (C H2 Cl2).
_SIDE_BY_SIDE = re.compile(r"((?:^|(?<![^ ,])[0-9.]+)\([^()]*\)) (?=\([^()]*\)(?:$|,| [0-9]))")
_WATER = re.compile(r" [HD]2O\b")


class BadFormula(Refusal):
    """A formula cannot be read. The message names the wrong symbol, or the place."""


def normalize_formula(text: str) -> str:
    """Return the formula in ASCII, with `^` before a raised charge and `·` between residues."""
    if len(text) > LONGEST_FORMULA:
        raise BadFormula(f"A formula can have at most {LONGEST_FORMULA} characters.")
    if not text.isascii():
        text = _replace_typesetting(text)
    text = _TEX.sub(r"\1\2", text).translate(_SIGNS)
    text = " ".join(text.split()).rstrip(".,")
    text = _replace_dividing_stops(text)
    return _SIDE_BY_SIDE.sub(r"\1, ", text)


def _replace_typesetting(text: str) -> str:
    text = _SUPERSCRIPT_CHARGE.sub(r"^\g<0> ", text)
    text = _STOP_AFTER_SUBSCRIPT.sub("·", text)
    text = _ISOTOPE.sub("", text)
    text = _SUBSCRIPT.sub(r"_\g<0>", text)
    visible = [character for character in text if unicodedata.category(character) != "Cf"]
    return unicodedata.normalize("NFKC", "".join(visible))


def _replace_dividing_stops(text: str) -> str:
    """Replace each full stop that is no decimal point with `·`."""
    position = 0
    while stop := _FULL_STOP.search(text, position):
        if _is_decimal_point(stop):
            position = stop.end()
        else:
            position = stop.start(2)
            text = f"{text[: position - 1]}·{text[position:]}"
    return text


def _is_decimal_point(stop: re.Match[str]) -> bool:
    """Return whether a full stop is a decimal point.

    It is in `Fe0.95O`, `C22.5 H14.5` and `1.5(H2 O)`, and is not in `CrCl3.6H2O`.
    """
    whole, fraction = stop.groups()
    before = stop.string[: stop.start()]
    after = stop.string[stop.end() :]
    if not whole or not fraction or re.match(r"\.[0-9]", after):
        return False
    is_count = before[-1:].isalpha() or before.endswith((")", "]", "}"))
    if not is_count or whole.lstrip("_") == "0":
        return True
    if _ADDUCT.match(after) or (_WATER.match(after) and " " not in before):
        return False
    if not after[:1].isalpha() or whole == "1":
        return True
    if before.endswith(")"):
        return False
    # One residue written without spaces names each element once.
    symbols_before = _SYMBOL.findall(re.split("[·,]", before)[-1])
    symbols_after = _SYMBOL.findall(_RUN_OF_ATOMS.findall(after)[0])
    return set(symbols_before).isdisjoint(symbols_after)
