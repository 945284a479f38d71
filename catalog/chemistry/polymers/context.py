"""Settles what an abbreviation means within a copolymer, from the parts beside it."""

import re
from collections.abc import Sequence

from catalog.chemistry.polymers import monomers
from catalog.chemistry.polymers.spelling import make_match_key
from catalog.chemistry.polymers.terms import Species, UnreadableName
from catalog.chemistry.polymers.word_lists import WordLists

_HYDROCARBONS = {"Ethylene", "Propene", "Butene", "Octene", "Styrene", "Diene"}
# The meanings that hold beside the units of an addition polymer, such as styrene.
_BESIDE_ADDITION_UNITS = {
    "PI": "polyisoprene",
    "PBA": "poly(butyl acrylate)",
    "PEA": "poly(ethyl acrylate)",
    "EMA": "ethyl methacrylate",
    "S": "styrene",
    "E": "ethylene",
}
_BESIDE_ONE_UNIT = {
    ("VA", "Vinyl acetate"): "vinyl alcohol",
    ("MA", "Acrylonitrile"): "methyl acrylate",
    ("PPO", "Oxyethylene"): "poly(propylene oxide)",
    ("PO", "Oxyethylene"): "propylene oxide",
    ("PEI", "Oxyethylene"): "polyethylenimine",
    ("PEI", "Glycollic acid ester"): "polyethylenimine",
    ("PEI", "6-Hydroxyhexanoic acid ester"): "polyethylenimine",
}
_BESIDE_ESTER_UNITS = {
    "BA": "butylene adipate",
    "BS": "butylene succinate",
    "BT": "butylene terephthalate",
    "EA": "ethylene adipate",
}
# The lists give these one meaning, but beside an addition monomer they often have another.
_DOUBTFUL_BESIDE_ADDITION_UNITS = {"LA": "lauryl acrylate", "GA": "glycidyl acrylate"}


def choose_meaning(
    abbreviation: str, neighbours: Sequence[Species], joints: str, lists: WordLists
) -> str | None:
    """Return what the abbreviation means beside these species, or None if they do not settle it."""
    bases = {species.base for species in neighbours}
    if abbreviation == "PB" and not bases & {"Ethylene", "Propene"}:
        return "polybutadiene"
    if not bases:
        return None
    if abbreviation == "MA" and re.search("-(g|graft|alt)-", joints) and bases <= _HYDROCARBONS:
        return "maleic anhydride"
    for base in sorted(bases):
        meaning = _BESIDE_ONE_UNIT.get((abbreviation, base))
        if meaning and (abbreviation != "MA" or len(bases) == 1):
            return meaning
    if _has_addition_unit(neighbours, lists):
        return _BESIDE_ADDITION_UNITS.get(abbreviation)
    return None


def correct_monomer(abbreviation: str, neighbours: Sequence[Species], lists: WordLists) -> str:
    """Return the monomer of a random copolymer, written out if its usual meaning cannot hold."""
    if _has_addition_unit(neighbours, lists):
        if other := _DOUBTFUL_BESIDE_ADDITION_UNITS.get(abbreviation):
            raise UnreadableName(f"{abbreviation} may be {other} here; write it out")
    elif any(species.base.endswith((" acid ester", "diol")) for species in neighbours):
        return _BESIDE_ESTER_UNITS.get(abbreviation, abbreviation)
    return abbreviation


def _has_addition_unit(species: Sequence[Species], lists: WordLists) -> bool:
    return any(monomers.parse_addition_monomer(make_match_key(one.base), lists) for one in species)
