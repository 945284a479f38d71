"""A typed name to its fragments: as a polymer, a monomer or a simple compound."""

import re

from catalog.chemistry.polymers import monomers
from catalog.chemistry.polymers.compounds import compound_fragments
from catalog.chemistry.polymers.lists import BUILT_IN, WordLists
from catalog.chemistry.polymers.names import NameReader
from catalog.chemistry.polymers.repeat_units import joined
from catalog.chemistry.polymers.spelling import breaks, key, tidy, uninverted
from catalog.chemistry.polymers.terms import Fragment, Species, Unreadable, coded
from catalog.errors import Refusal

LONGEST_NAME = 250


def fragments(name: str, lists: WordLists = BUILT_IN) -> list[Fragment]:
    """The indexing terms for a name. Every part of it must be understood, or it is refused."""
    try:
        return list(dict.fromkeys(_read(tidy(name), lists)))
    except Unreadable as fault:
        shown = " ".join(name.split())[:LONGEST_NAME]
        raise Refusal(f"“{shown}” is not recognised: {fault}.") from None


def _read(text: str, lists: WordLists) -> list[Fragment]:
    if not text:
        raise Unreadable("type the name of a polymer, a monomer or a simple compound")
    if len(text) > LONGEST_NAME:
        raise Unreadable(f"it is longer than {LONGEST_NAME} characters")
    if text.count("(") != text.count(")"):
        raise Unreadable("its brackets do not pair")
    # A term as it is written in the vocabulary: Lactic acid (1).
    if found := re.fullmatch(r"(.+?) ?\(([0-4])\)|(.+) monomer", text):
        name, code = found[1] or found[3], int(found[2] or 0)
        if not (species := _species(name, code, lists)):
            raise Unreadable(f"“{name}” is no monomer that the word lists can make")
        return _plain(coded([species], code))
    if breaks("/", text) and not re.search(r"(?i)polymer|copoly|rubber|resin|\d/\d", text):
        raise Unreadable("it may be a blend; if it is a copolymer, add that word")
    if found := re.fullmatch(r"(.+?) \(([\w-]+)\)", text):
        return _with_abbreviation(found[1], found[2], lists)
    reader = NameReader(lists)
    if polymer := reader.polymer(text):
        return _plain(polymer.terms())
    # Alone, two letters (AN, CL) are too little to go by.
    if found_small := _small_molecule(reader.spelt_out(text) if len(text) > 2 else text, lists):
        return found_small
    if pieces := reader.run_together(text):
        return _plain(joined(pieces, lists).terms())
    raise Unreadable(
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
        except Unreadable:
            continue
    raise Unreadable(f"“{bracketed}” is not known to mean the same as “{name}”")


def _species(text: str, code: int, lists: WordLists) -> Species | None:
    """One species. With (2) or more, a glycol is a polyester's and not a polyether's."""
    readers = [monomers.diol, monomers.diamine, monomers.diacid]
    readers.insert(0 if code == 1 else len(readers), monomers.chain_unit)
    for name in (key(text), key(uninverted(text))):
        for read in (monomers.addition_monomer, *readers):
            if species := read(name, lists):
                return species
        if species := lists.find("linkers", name):
            return species
    return None


def _small_molecule(text: str, lists: WordLists) -> list[Fragment] | None:
    name = key(uninverted(text))
    if species := monomers.addition_monomer(name, lists):
        return _plain(coded([species], 0))
    if found := compound_fragments(name, lists):
        return found
    # A radical (hexamethylene) or an adjective (lactic) names a species only within a polymer.
    is_molecule = not name.endswith(("ylene", "yl", "ic", "amide"))
    if not is_molecule or monomers.diacid(name, lists):  # A diacid's term names its esters.
        return None
    species = _species(text, 0, lists)
    return _plain(coded([species], 0)) if species else None
