"""Parses the monomers whose names are built on the stem of a straight carbon chain."""

import re
from typing import NamedTuple

from catalog.chemistry.polymers.spelling import capitalize_name
from catalog.chemistry.polymers.terms import Species

# A stem's index is the number of its carbons.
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
_COMMON_ACID_STEMS = {
    1: "form", 2: "acet", 3: "propion", 4: "butyr", 5: "valer", 12: "laur", 16: "palmit",
    18: "stear",
}  # fmt: skip
_COMMON_HYDROXY_ACIDS = {2: "Glycollic", 3: "Hydracrylic"}
_POSITIONS = {"alpha": 2, "beta": 3, "gamma": 4, "delta": 5, "epsilon": 6}
_POSITION = rf"\d\d?|{'|'.join(_POSITIONS)}|omega"


class _FunctionPair(NamedTuple):
    """The positions of two like functions on a chain, and the length of the chain."""

    first: int
    second: int
    length: int


def get_multiplier_word(count: int) -> str:
    """Return "di" for 2, "tri" for 3 and so on, or "" if there is no such word."""
    for word, value in MULTIPLIERS.items():
        if value == count:
            return word
    return ""


def _get_acid_stem(length: int) -> str:
    return _COMMON_ACID_STEMS.get(length, f"{STEMS[length]}ano")


def _make_side_groups(length: int, locant: str = "") -> tuple[str, ...]:
    """Return the term of the alkyl group with so many carbons, or no term if there are none."""
    if length == 0:
        return ()
    return (capitalize_name(f"{locant}{STEMS[length]}yl"),)


def parse_alkene(name: str) -> Species | None:
    """Parse a 1-alkene. Its term has no locant, like the paper's Butene."""
    match = re.fullmatch(rf"(?:1-)?({STEM_PATTERN})(?:1-)?ene1?", name)
    if not match or match[1] == "meth":
        return None
    return Species(f"{match[1]}ene".capitalize())


def parse_carboxylate(name: str) -> str | None:
    """Return the preferred name of a straight-chain carboxylate."""
    match = re.fullmatch(rf"({_ACID})ate", name)
    if not match:
        return None
    length = _ACIDS[match[1]]
    return f"{_get_acid_stem(length)}ate"


def parse_hydroxy_or_amino_acid(name: str) -> Species | None:
    """Parse an acid whose chain runs to its function. The carbons beyond are a side group."""
    acid_pattern = rf"(?:(\d+)-methyl)?({_ACID})(?:icacid(?:ester)?|ate)"
    match = re.fullmatch(rf"({_POSITION})-(hydroxy|amino){acid_pattern}", name)
    if not match:
        return None
    locant, function, methyl_locant, acid = match.groups()
    length = _ACIDS[acid]
    position = int(locant) if locant.isdigit() else _POSITIONS.get(locant, length)
    if not 2 <= position <= length:
        return None

    if function == "amino" and position == 2:
        base = "Glycine"
    elif function == "amino":
        base = f"{position}-Amino{_get_acid_stem(position)}ic acid"
    elif position in _COMMON_HYDROXY_ACIDS:
        base = f"{_COMMON_HYDROXY_ACIDS[position]} acid ester"
    else:
        base = f"{position}-Hydroxy{_get_acid_stem(position)}ic acid ester"
    side_groups = _make_side_groups(length - position, f"{position}-")
    if not methyl_locant:
        return Species(base, side_groups)
    methyl_position = int(methyl_locant)
    if 2 <= methyl_position <= position:
        return Species(base, (*side_groups, f"{methyl_position}-Methyl"))
    if methyl_position == length - 1 and length - position <= 4:
        return Species(base, (f"{position}-Iso{STEMS[length - position + 1]}yl",))
    return None


def _locate_functions(name: str, ending: str, prefix: str) -> _FunctionPair | None:
    """Locate two like functions, which the name gives by an ending or by a prefix."""
    if match := re.fullmatch(rf"(?:1,\d+-)?({_MULTIPLIER})methylene(?:{ending})?", name):
        length = MULTIPLIERS[match[1]]
        return _FunctionPair(1, length, length)

    # Butane-1,4-diol is 1,4-butanediol.
    name = re.sub(rf"^({STEM_PATTERN})ane(\d+,\d+-)", r"\2\1ane", name)
    forms = rf"(?:{prefix})?({STEM_PATTERN})(?:ane(?:{ending})?|ylene(?:{ending})?)"
    match = re.fullmatch(rf"(\d\d?),(\d\d?)-{forms}", name)
    if not match or (name.endswith("ane") and prefix not in name):
        return None
    pair = _FunctionPair(int(match[1]), int(match[2]), STEMS.index(match[3]))
    if not 0 < pair.first < pair.second <= pair.length:
        return None
    return pair


def parse_diol(name: str) -> Species | None:
    """Parse a diol, whose chain runs between the hydroxyls. The carbons beyond are side groups."""
    hydroxyls = _locate_functions(name, "diol|glycol", "dihydroxy")
    if not hydroxyls:
        return None
    chain_length = hydroxyls.second - hydroxyls.first + 1
    carbons_before = hydroxyls.first - 1
    carbons_after = hydroxyls.length - hydroxyls.second
    if chain_length == 2:
        base = "Ethylene glycol"
    else:
        base = capitalize_name(f"1,{chain_length}-{STEMS[chain_length]}anediol")
    # The paper numbers the side groups of 1,3-propanediol, and of no other diol.
    if chain_length == 3:
        groups = _make_side_groups(carbons_before, "1-") + _make_side_groups(carbons_after, "3-")
    else:
        groups = _make_side_groups(carbons_before) + _make_side_groups(carbons_after)
    return Species(base, groups)


def parse_diamine(name: str) -> Species | None:
    """Parse a diamine that has an amino group at each end of its chain."""
    amines = _locate_functions(name, "diamine", "diamino")
    if not amines or amines.first != 1 or amines.second != amines.length:
        return None
    if amines.length == 2:
        return Species("Ethylenediamine")
    return Species(f"{get_multiplier_word(amines.length)}methylenediamine".capitalize())


def parse_diacid(name: str) -> Species | None:
    if re.fullmatch(rf"({STEM_PATTERN})anedioate", name):
        return Species(name.capitalize())
    return None


def parse_basic_structure(name: str) -> Species | None:
    """Parse an alkane, or its alcohol, aldehyde, acid, amide or nitrile."""
    if match := re.fullmatch(rf"({_ACID})icacid", name):
        length = _ACIDS[match[1]]
        return Species(f"{_get_acid_stem(length)}ic acid".capitalize())
    if name.capitalize() in CHAIN_STRUCTURES:
        return Species(name.capitalize())
    return None


def get_alkyl_length(stem: str) -> int:
    """Return the number of carbons in a straight alkyl such as Butyl, or 0 for any other group."""
    match = re.fullmatch(rf"({STEM_PATTERN})yl", stem.lower())
    if not match:
        return 0
    return STEMS.index(match[1])


def _list_chain_structures() -> dict[str, tuple[int, str]]:
    diacids = "Malonic Succinic Glutaric Adipic Pimelic Suberic Azelaic Sebacic"
    structures = {}
    for length, name in enumerate(diacids.split(), start=3):
        structures[f"{name} acid"] = (length, "diacid")
    for length, stem in enumerate(STEMS[1:], start=1):
        acid_stem = _get_acid_stem(length)
        names = {
            "alkane": f"{stem}ane",
            "alcohol": f"{stem}anol",
            "acid": f"{acid_stem}ic acid",
            "aldehyde": f"{stem}anal" if length > 2 else f"{acid_stem}aldehyde",
            "amide": f"{stem}anamide" if length > 2 else f"{acid_stem}amide",
        }
        if length > 1:
            names["nitrile"] = f"{stem}anenitrile" if length > 2 else "acetonitrile"
        for function, name in names.items():
            structures[name.capitalize()] = (length, function)
    return structures


# The term of each basic structure that is a chain, with its length and its function.
CHAIN_STRUCTURES = _list_chain_structures()
