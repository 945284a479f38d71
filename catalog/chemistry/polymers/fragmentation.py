"""A typed name to its fragments: as a polymer, a monomer or a simple compound."""

import re

from catalog.chemistry.polymers import monomers
from catalog.chemistry.polymers.compounds import find_compound_fragments
from catalog.chemistry.polymers.parser import PolymerParser
from catalog.chemistry.polymers.repeat_units import make_copolymer
from catalog.chemistry.polymers.spelling import (
    find_outside_brackets,
    make_match_key,
    normalize_name,
    uninvert_name,
)
from catalog.chemistry.polymers.terms import Fragment, Species, UnreadableName, make_coded_terms
from catalog.chemistry.polymers.word_lists import BUILT_IN, WordLists
from catalog.errors import Refusal

LONGEST_NAME = 250


def find_fragments(name: str, lists: WordLists = BUILT_IN) -> list[Fragment]:
    """The indexing terms for a name. Every part of it must be understood, or it is refused."""
    try:
        return list(dict.fromkeys(_read(normalize_name(name), lists)))
    except UnreadableName as fault:
        shown = " ".join(name.split())[:LONGEST_NAME]
        raise Refusal(f"“{shown}” is not recognised: {fault}.") from None


def _read(text: str, lists: WordLists) -> list[Fragment]:
    if not text:
        raise UnreadableName("type the name of a polymer, a monomer or a simple compound")
    if len(text) > LONGEST_NAME:
        raise UnreadableName(f"it is longer than {LONGEST_NAME} characters")
    if text.count("(") != text.count(")"):
        raise UnreadableName("its brackets do not pair")
    # A term as it is written in the vocabulary: Lactic acid (1).
    if found := re.fullmatch(r"(.+?) ?\(([0-4])\)|(.+) monomer", text):
        name, code = found[1] or found[3], int(found[2] or 0)
        if not (species := _species(name, code, lists)):
            raise UnreadableName(f"“{name}” is no monomer that the word lists can make")
        return _plain(make_coded_terms([species], code))
    if find_outside_brackets("/", text) and not re.search(
        r"(?i)polymer|copoly|rubber|resin|\d/\d", text
    ):
        raise UnreadableName("it may be a blend; if it is a copolymer, add that word")
    if found := re.fullmatch(r"(.+?) \(([\w-]+)\)", text):
        return _with_abbreviation(found[1], found[2], lists)
    reader = PolymerParser(lists)
    if polymer := reader.polymer(text):
        return _plain(polymer.terms())
    # Alone, two letters (AN, CL) are too little to go by.
    if found_small := _small_molecule(reader.spelt_out(text) if len(text) > 2 else text, lists):
        return found_small
    if pieces := reader.run_together(text):
        return _plain(make_copolymer(pieces, lists).terms())
    raise UnreadableName(
        "it is no polymer, monomer or simple compound that the word lists can make. If a prefix "
        "could sit in two places, add locants or brackets"
    )


def _plain(terms: list[str]) -> list[Fragment]:
    return [Fragment(term) for term in terms]


def _with_abbreviation(name: str, bracketed: str, lists: WordLists) -> list[Fragment]:
    """Polystyrene (PS), where the two agree; otherwise the brackets are part of the name."""
    if re.fullmatch("(?i)(co)?poly|nylon|polyamide|pa?", name):
        return _read(f"{name}({bracketed})", lists)
    found = _read(name, lists)
    for meaning in lists.meanings(bracketed) or [bracketed]:
        try:
            if set(_read(meaning.replace(" (", "("), lists)) == set(found):
                return found
        except UnreadableName:
            continue
    raise UnreadableName(f"“{bracketed}” is not known to mean the same as “{name}”")


def _species(text: str, code: int, lists: WordLists) -> Species | None:
    """One species. With (2) or more, a glycol is a polyester's and not a polyether's."""
    readers = [monomers.parse_diol, monomers.parse_diamine, monomers.parse_diacid]
    readers.insert(0 if code == 1 else len(readers), monomers.parse_chain_unit)
    for name in (make_match_key(text), make_match_key(uninvert_name(text))):
        for read in (monomers.parse_addition_monomer, *readers):
            if species := read(name, lists):
                return species
        if species := lists.find("linkers", name):
            return species
    return None


def _small_molecule(text: str, lists: WordLists) -> list[Fragment] | None:
    name = make_match_key(uninvert_name(text))
    if species := monomers.parse_addition_monomer(name, lists):
        return _plain(make_coded_terms([species], 0))
    if found := find_compound_fragments(name, lists):
        return found
    # A radical (hexamethylene) or an adjective (lactic) names a species only within a polymer.
    is_molecule = not name.endswith(("ylene", "yl", "ic", "amide"))
    if not is_molecule or monomers.parse_diacid(name, lists):  # A diacid's term names its esters.
        return None
    species = _species(text, 0, lists)
    return _plain(make_coded_terms([species], 0)) if species else None
