"""Turns a typed name into its fragments, as a polymer, a monomer or a simple compound."""

import re

from catalog.chemistry.polymers import chains, monomers
from catalog.chemistry.polymers.compounds import find_compound_fragments
from catalog.chemistry.polymers.parser import PolymerParser
from catalog.chemistry.polymers.qualifiers import LEADING_QUALIFIER, remove_markup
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
    """Return the indexing terms for a name. Refuse it unless every part of it is understood."""
    try:
        fragments = _parse_name(remove_markup(normalize_name(name)), lists)
    except UnreadableName as error:
        shown_name = " ".join(name.split())[:LONGEST_NAME]
        raise Refusal(f"“{shown_name}” is not recognised: {error}.") from None
    return list(dict.fromkeys(fragments))


def _parse_name(text: str, lists: WordLists) -> list[Fragment]:
    if not text:
        raise UnreadableName("type the name of a polymer, a monomer or a simple compound")
    if len(text) > LONGEST_NAME:
        raise UnreadableName(f"it is longer than {LONGEST_NAME} characters")
    if text.count("(") + 1 == text.count(")"):
        # Catalogues leave a bracket out: poly(2-dimethylamino)ethyl methacrylate).
        text = re.sub(r"(?i)^(poly\(\d-)(?=[a-z]+\)[a-z]+yl )", r"\1(", text)
    if text.count("(") != text.count(")"):
        raise UnreadableName("its brackets do not pair")

    # A term as it is written in the vocabulary: Lactic acid (1).
    if match := re.fullmatch(r"(.+?) ?\(([0-4])\)|(.+) monomer", text):
        name = match[1] or match[3]
        code = int(match[2] or 0)
        species = _parse_species(name, code, lists)
        if not species:
            raise UnreadableName(f"“{name}” is no monomer that the word lists can make")
        return _make_fragments(make_coded_terms([species], code))

    match = re.fullmatch(r"(.+?) \((?!\d+\))([\w:-]+)\)", text)
    match = match or re.fullmatch(r"([Pp]oly.+), (P[A-Z]\w*)", text)
    if match and not LEADING_QUALIFIER.fullmatch(f"{match[2]} "):
        return _parse_name_with_abbreviation(match[1], match[2], lists)

    parser = PolymerParser(lists)
    polymer = parser.polymer(text)
    says_copolymer = re.search(r"(?i)polymer|copoly|rubber|resin|\d/\d", text)
    is_blend = polymer and polymer.components
    if find_outside_brackets("/", text) and not says_copolymer and not is_blend:
        raise UnreadableName(
            "it may be a blend, but not all of polymers; if it is a copolymer, add that word"
        )
    if polymer:
        return _make_fragments(polymer.terms())
    # Alone, two letters (AN, CL) are too little to go by.
    full_name = parser.expand_abbreviation(text) if len(text) > 2 else text
    if fragments := _parse_small_molecule(full_name, lists):
        return fragments
    if monomer_names := parser.split_monomers(text):
        return _make_fragments(make_copolymer(monomer_names, lists).terms())
    raise UnreadableName(
        "it is no polymer, monomer or simple compound that the word lists can make. If a prefix "
        "could sit in two places, add locants or brackets"
    )


def _make_fragments(terms: list[str]) -> list[Fragment]:
    return [Fragment(term) for term in terms]


def _parse_name_with_abbreviation(name: str, bracketed: str, lists: WordLists) -> list[Fragment]:
    """Parse a name such as "polystyrene (PS)", whose two halves must agree.

    After a bare "poly" or "nylon", the brackets are part of the name.
    """
    if re.fullmatch("(?i)(co)?poly|nylon|polyamide|pa?", name):
        return _parse_name(f"{name}({bracketed})", lists)
    fragments = _parse_name(name, lists)
    for meaning in lists.meanings(bracketed) or [bracketed]:
        try:
            other_fragments = _parse_name(meaning.replace(" (", "("), lists)
        except UnreadableName:
            continue
        if set(other_fragments) == set(fragments):
            return fragments
    raise UnreadableName(f"“{bracketed}” is not known to mean the same as “{name}”")


def _parse_species(text: str, code: int, lists: WordLists) -> Species | None:
    """Parse one species. With (2) or more, a glycol is a polyester's and not a polyether's."""
    parsers = [monomers.parse_diol, monomers.parse_diamine, monomers.parse_diacid]
    if code == 1:
        parsers.insert(0, monomers.parse_chain_unit)
    else:
        parsers.append(monomers.parse_chain_unit)
    for name in (make_match_key(text), make_match_key(uninvert_name(text))):
        for parse in (monomers.parse_addition_monomer, *parsers):
            if species := parse(name, lists):
                return species
        if species := lists.find("linkers", name):
            return species
    return None


def _parse_small_molecule(text: str, lists: WordLists) -> list[Fragment] | None:
    name = make_match_key(uninvert_name(text))
    if species := monomers.parse_addition_monomer(name, lists):
        return _make_fragments(make_coded_terms([species], 0))
    species = chains.parse_diol(name) or chains.parse_diamine(name)
    if species and not name.endswith("ylene"):
        return _make_fragments(make_coded_terms([species], 0))
    if fragments := find_compound_fragments(name, lists):
        return fragments
    # A radical (hexamethylene) or an adjective (lactic) names a species only within a polymer.
    if name.endswith(("ylene", "yl", "ic", "amide")):
        return None
    if name.endswith("ylisocyanate"):  # Its other names would give a simple compound's fragments.
        return None
    if monomers.parse_diacid(name, lists):  # A diacid's term names its esters.
        return None
    if species := _parse_species(text, 0, lists):
        return _make_fragments(make_coded_terms([species], 0))
    return None
