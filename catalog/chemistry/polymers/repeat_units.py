"""A polymer as its repeat units, and the rule that counts their species."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from catalog.chemistry.polymers import monomers
from catalog.chemistry.polymers.spelling import make_match_key
from catalog.chemistry.polymers.terms import Species, UnreadableName, make_coded_terms
from catalog.chemistry.polymers.word_lists import WordLists

MOST_SPECIES = 4


@dataclass(frozen=True)
class Polymer:
    species: tuple[Species, ...] = ()
    is_condensed: bool = False  # Some unit takes two species, so (2) need not mean a copolymer.
    stated: int = 0  # The least number of species that its name implies: 3 for a terpolymer.
    classes: tuple[str, ...] = ()  # Where the name gives a class, and no species.
    extras: tuple[str, ...] = ()
    components: tuple["Polymer", ...] = ()  # The polymers of a blend, which has no species itself.

    def with_term(self, term: str) -> "Polymer":
        return replace(self, extras=(*self.extras, term))

    def as_salt(self, cation: str) -> "Polymer":
        """Return the polymer with each of its acids turned into a salt."""
        has_acid = False
        new_species = []
        for species in self.species:
            salt = monomers.make_salt(species, cation)
            if salt:
                has_acid = True
            new_species.append(salt or species)
        if self.classes and not self.species:
            return self.with_term(f"{cation.capitalize()} salt (side)")
        if self.is_condensed or not has_acid:
            raise UnreadableName("it names a salt, but no acid group")
        return replace(self, species=tuple(new_species))

    def terms(self) -> list[str]:
        """Return the indexing terms, coded with the number of species."""
        if self.components:
            terms = [term for component in self.components for term in component.terms()]
            return [*terms, "Polymer blends", *self.extras]
        count = max(len(set(self.species)) + len(set(self.classes)), self.stated)
        if count > MOST_SPECIES:
            raise UnreadableName(f"it has {count} species, and the codes end at ({MOST_SPECIES})")
        terms = [*make_coded_terms(self.species, count), *self.classes]
        if (self.is_condensed and count > 2) or (self.classes and count > 1):
            terms.append("Copolymer")
        if self.is_condensed:
            terms.append("Condensation polymers")
        return [*terms, *self.extras]


def _parse_diol_or_diamine(name: str, lists: WordLists) -> Species | None:
    return monomers.parse_diol(name, lists) or monomers.parse_diamine(name, lists)


def _parse_linker(name: str, lists: WordLists) -> Species | None:
    """Parse a diacid, or anything else that condenses with diols and diamines."""
    return monomers.parse_diacid(name, lists) or lists.find("linkers", name)


def _parse_repeat_unit(name: str, lists: WordLists) -> Polymer | None:
    """Return the polymer of a monomer or unit that needs no other."""
    species = monomers.parse_addition_monomer(name, lists) or monomers.parse_chain_unit(name, lists)
    if species:
        return Polymer((species,))
    if pair := monomers.parse_condensed_pair(name, lists):
        return Polymer(pair, is_condensed=True)
    return None


def is_polymer_part(text: str, lists: WordLists) -> bool:
    """Return whether the text names a repeat unit, or either half of a condensed one."""
    name = make_match_key(text)
    return bool(
        _parse_repeat_unit(name, lists)
        or _parse_diol_or_diamine(name, lists)
        or _parse_linker(name, lists)
    )


def make_homopolymer(text: str, lists: WordLists) -> Polymer:
    """Return the polymer of one monomer or repeat unit."""
    if polymer := _parse_repeat_unit(make_match_key(text), lists):
        return polymer
    if polymer_class := lists.find("polymer_classes", f"poly{make_match_key(text)}"):
        return Polymer(classes=(polymer_class.base,))  # The amide of poly(amide-b-ether).
    if is_polymer_part(text, lists):
        raise UnreadableName(f"it does not say what “{text}” is condensed with")
    raise UnreadableName(f"“{text}” is no monomer that the word lists can make")


def make_copolymer(
    parts: Sequence[Polymer | str], lists: WordLists, *, in_blocks: bool = False
) -> Polymer:
    """Return the polymer of several monomers, repeat units or blocks."""
    condensing = {} if in_blocks else _find_condensing_parts(parts, lists)
    polymers = []
    for part in parts:
        if isinstance(part, Polymer):
            polymers.append(part)
        elif part in condensing:
            polymers.append(Polymer((condensing[part],), is_condensed=True))
        else:
            polymers.append(make_homopolymer(part, lists))

    species: list[Species] = []
    extras: list[str] = []
    classes: list[str] = []
    stated = min(len(polymers), 2)
    for polymer in polymers:
        if polymer.components:
            raise UnreadableName("a blend cannot be a part of a copolymer")
        classes += polymer.classes
        species += polymer.species
        extras += polymer.extras
        stated = max(stated, polymer.stated)
    return Polymer(
        species=tuple(species),
        is_condensed=any(polymer.is_condensed for polymer in polymers),
        stated=stated,
        classes=tuple(classes),
        extras=tuple(extras),
    )


def _find_condensing_parts(parts: Sequence[Polymer | str], lists: WordLists) -> dict[str, Species]:
    """Return the parts that are diols, diamines or diacids, if each has something to join.

    Ethylene is the glycol in poly(ethylene-co-butylene terephthalate), but the alkene in
    poly(ethylene-co-maleic anhydride).
    """
    names = {part: make_match_key(part) for part in parts if isinstance(part, str)}
    pair_names = [name for name in names.values() if monomers.parse_condensed_pair(name, lists)]
    is_polyamide = any(name.endswith("amide") for name in pair_names)
    parse_partner = monomers.parse_diamine if is_polyamide else _parse_diol_or_diamine

    partners = {}
    linkers = {}
    for part, name in names.items():
        partner = parse_partner(name, lists)
        if partner and (pair_names or not name.endswith("ene")):
            partners[part] = partner
        if linker := _parse_linker(name, lists):
            linkers[part] = linker

    if not pair_names:
        if not partners or not linkers:
            return {}
        if all(monomers.parse_chain_unit(name, lists) for name in names.values()):
            return {}  # A glycol with formaldehyde or epichlorohydrin makes a polyether.
    return partners | linkers
