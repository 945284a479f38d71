"""From the ways in which formulas are typed and typeset to the one that the parser reads."""

import re
import unicodedata

from catalog.chemistry.elements import ELEMENTS
from catalog.errors import Refusal
from catalog.limits import LONGEST_FORMULA

SYMBOLS = {element.symbol: element.name for element in ELEMENTS}
SYMBOLS |= {"D": "Deuterium", "T": "Tritium"}

_RAISED = re.compile("[⁰¹²³⁴-⁹]*[⁺⁻]+[⁰¹²³⁴-⁹]*")
_ISOTOPE = re.compile("[⁰¹²³⁴-⁹]+(?=[A-Z])")
# A lowered number is a count whatever follows it; an underscore says so to the parser.
_LOWERED = re.compile("[₀-₉]+(?:[.][₀-₉]+)?")
_AFTER_LOWERED = re.compile("(?<=[₀-₉])[.](?![₀-₉])")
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
    """The message names the wrong symbol, or the place."""


def normalize_formula(text: str) -> str:
    """ASCII, with `^` before a raised charge and `·` for each dot that divides residues."""
    if len(text) > LONGEST_FORMULA:
        raise BadFormula(f"A formula can have at most {LONGEST_FORMULA} characters.")
    if not text.isascii():
        text = _AFTER_LOWERED.sub("·", _RAISED.sub(r"^\g<0> ", text))
        text = _LOWERED.sub(r"_\g<0>", _ISOTOPE.sub("", text))
        text = "".join(each for each in text if unicodedata.category(each) != "Cf")
        text = unicodedata.normalize("NFKC", text)
    text = " ".join(_TEX.sub(r"\1\2", text).translate(_SIGNS).split()).rstrip(".,")
    position = 0
    while found := _FULL_STOP.search(text, position):
        if _is_decimal_point(found):
            position = found.end()
        else:
            position = found.start(2)
            text = f"{text[: position - 1]}·{text[position:]}"
    return _SIDE_BY_SIDE.sub(r"\1, ", text)


def _is_decimal_point(stop: re.Match[str]) -> bool:
    """It is in `Fe0.95O`, `C22.5 H14.5` and `1.5(H2 O)`, and is not in `CrCl3.6H2O`."""
    whole, fraction = stop.groups()
    before, after = stop.string[: stop.start()], stop.string[stop.end() :]
    if not (whole and fraction) or re.match(r"\.[0-9]", after):
        return False
    is_count = before[-1:].isalpha() or before.endswith((")", "]", "}"))
    if not is_count or whole.lstrip("_") == "0":
        return True
    if _ADDUCT.match(after) or (_WATER.match(after) and " " not in before):
        return False
    if not after[:1].isalpha():
        return True
    # One residue written without spaces names each element once.
    earlier = _SYMBOL.findall(re.split("[·,]", before)[-1])
    later = _SYMBOL.findall(_RUN_OF_ATOMS.findall(after)[0])
    return whole == "1" or not (set(earlier) & set(later) or before.endswith(")"))
