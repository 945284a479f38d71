"""Straight carbon chains: their stems, and the monomers whose names are built on them."""

import re

from catalog.chemistry.polymers.spelling import capitalize_name
from catalog.chemistry.polymers.terms import Species

STEMS = (
    "", "meth", "eth", "prop", "but", "pent", "hex", "hept", "oct", "non", "dec", "undec", "dodec",
    "tridec", "tetradec", "pentadec", "hexadec", "heptadec", "octadec", "nonadec", "eicos",
)  # fmt: skip
STEM_PATTERN = "|".join(sorted(STEMS[1:], key=len, reverse=True))
MULTIPLIERS = {"di": 2, "tri": 3, "tetra": 4} | {f"{STEMS[n]}a": n for n in range(5, len(STEMS))}
_MULTIPLIER = "|".join(MULTIPLIERS)
_ACIDS = {f"{stem}ano": length for length, stem in enumerate(STEMS) if stem} | {
    "form": 1, "acet": 2, "propion": 3, "butyr": 4, "valer": 5, "capro": 6, "enanth": 7,
    "capryl": 8, "laur": 12, "myrist": 14, "palmit": 16, "stear": 18,
}  # fmt: skip
_ACID = "|".join(_ACIDS)
_KEPT_ACID_NAMES = {1: "form", 2: "acet", 3: "propion", 4: "butyr", 5: "valer", 12: "laur"} | {
    16: "palmit",
    18: "stear",
}
_POSITIONS = {"alpha": 2, "beta": 3, "gamma": 4, "delta": 5, "epsilon": 6}
_POSITION = rf"\d\d?|{'|'.join(_POSITIONS)}|omega"


def _acid(length: int) -> str:
    return _KEPT_ACID_NAMES.get(length, f"{STEMS[length]}ano")


def _alkyl(length: int, locant: str = "") -> tuple[str, ...]:
    return (capitalize_name(f"{locant}{STEMS[length]}yl"),) if length else ()


def parse_alkene(name: str) -> Species | None:
    """A 1-alkene, named without its locant as the paper names Butene."""
    found = re.fullmatch(rf"(?:1-)?({STEM_PATTERN})(?:1-)?ene1?", name)
    return Species(f"{found[1]}ene".capitalize()) if found and found[1] != "meth" else None


def parse_carboxylate(name: str) -> str | None:
    """The preferred name of a straight-chain carboxylate."""
    found = re.fullmatch(rf"({_ACID})ate", name)
    return f"{_acid(_ACIDS[found[1]])}ate" if found else None


def parse_hydroxy_or_amino_acid(name: str) -> Species | None:
    """The chain runs from the acid to the function; the carbons beyond are a side group."""
    found = re.fullmatch(rf"({_POSITION})-(hydroxy|amino)({_ACID})(?:icacid(?:ester)?|ate)", name)
    if not found:
        return None
    length = _ACIDS[found[3]]
    place = int(found[1]) if found[1].isdigit() else _POSITIONS.get(found[1], length)
    if not 2 <= place <= length:
        return None
    if found[2] == "amino":
        base = "Glycine" if place == 2 else f"{place}-Amino{_acid(place)}ic acid"
    else:
        kept = {2: "Glycollic", 3: "Hydracrylic"}
        base = f"{kept.get(place, f'{place}-Hydroxy{_acid(place)}ic')} acid ester"
    return Species(base, _alkyl(length - place, f"{place}-"))


def _span(name: str, ending: str, prefix: str) -> tuple[int, int, int] | None:
    """The places of two like functions on a chain, and its length."""
    if found := re.fullmatch(rf"(?:1,\d+-)?({_MULTIPLIER})methylene(?:{ending})?", name):
        return 1, MULTIPLIERS[found[1]], MULTIPLIERS[found[1]]
    name = re.sub(rf"^({STEM_PATTERN})ane(\d+,\d+-)", r"\2\1ane", name)
    forms = rf"(?:{prefix})?({STEM_PATTERN})(?:ane(?:{ending})?|ylene(?:{ending})?)"
    found = re.fullmatch(rf"(\d\d?),(\d\d?)-{forms}", name)
    if not found or (name.endswith("ane") and prefix not in name):
        return None
    first, second, length = int(found[1]), int(found[2]), STEMS.index(found[3])
    return (first, second, length) if 0 < first < second <= length else None


def parse_diol(name: str) -> Species | None:
    """The chain runs between the hydroxyls; the carbons beyond are side groups."""
    if not (span := _span(name, "diol|glycol", "dihydroxy")):
        return None
    first, second, length = span
    inner = second - first + 1
    base = "Ethylene glycol" if inner == 2 else capitalize_name(f"1,{inner}-{STEMS[inner]}anediol")
    # The paper numbers the side groups of 1,3-propanediol, and of no other diol.
    near, far = ("1-", "3-") if inner == 3 else ("", "")
    return Species(base, (*_alkyl(first - 1, near), *_alkyl(length - second, far)))


def parse_diamine(name: str) -> Species | None:
    span = _span(name, "diamine", "diamino")
    if not span or span[:2] != (1, span[2]):
        return None
    if span[2] == 2:
        return Species("Ethylenediamine")
    count = next(word for word, value in MULTIPLIERS.items() if value == span[2])
    return Species(f"{count}methylenediamine".capitalize())


def parse_diacid(name: str) -> Species | None:
    return Species(name.capitalize()) if re.fullmatch(rf"({STEM_PATTERN})anedioate", name) else None


def parse_basic_structure(name: str) -> Species | None:
    """An alkane, or its alcohol, aldehyde or acid."""
    if found := re.fullmatch(rf"({_ACID})icacid", name):
        return Species(f"{_acid(_ACIDS[found[1]])}ic acid".capitalize())
    return (
        Species(name.capitalize()) if re.fullmatch(rf"({STEM_PATTERN})an(e|ol|al)", name) else None
    )
