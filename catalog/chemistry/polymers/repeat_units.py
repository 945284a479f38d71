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

    def also(self, term: str) -> "Polymer":
        return replace(self, extras=(*self.extras, term))

    def as_salt(self, cation: str) -> "Polymer":
        salts = [monomers.make_salt(one, cation) for one in self.species]
        if self.is_condensed or not any(salts):
            raise UnreadableName("it names a salt, but no acid group")
        species = tuple(salt or one for salt, one in zip(salts, self.species, strict=True))
        return replace(self, species=species)

    def terms(self) -> list[str]:
        count = max(len(set(self.species)), self.stated)
        if count > MOST_SPECIES:
            raise UnreadableName(f"it has {count} species, and the codes end at ({MOST_SPECIES})")
        terms = [*make_coded_terms(self.species, count), *self.classes]
        if self.is_condensed:
            terms += ["Copolymer"] * (count > 2) + ["Condensation polymers"]
        return [*terms, *self.extras]


def _partner(name: str, lists: WordLists) -> Species | None:
    return monomers.parse_diol(name, lists) or monomers.parse_diamine(name, lists)


def _linker(name: str, lists: WordLists) -> Species | None:
    return monomers.parse_diacid(name, lists) or lists.find("linkers", name)


def _alone(name: str, lists: WordLists) -> Polymer | None:
    if found := monomers.parse_addition_monomer(name, lists) or monomers.parse_chain_unit(
        name, lists
    ):
        return Polymer((found,))
    pair = monomers.parse_condensed_pair(name, lists)
    return Polymer(pair, is_condensed=True) if pair else None


def is_polymer_part(text: str, lists: WordLists) -> bool:
    name = make_match_key(text)
    return bool(_alone(name, lists) or _partner(name, lists) or _linker(name, lists))


def make_homopolymer(text: str, lists: WordLists) -> Polymer:
    """The polymer of one monomer or repeat unit."""
    if found := _alone(make_match_key(text), lists):
        return found
    if is_polymer_part(text, lists):
        raise UnreadableName(f"it does not say what “{text}” is condensed with")
    raise UnreadableName(f"“{text}” is no monomer that the word lists can make")


def make_copolymer(
    parts: Sequence[Polymer | str], lists: WordLists, *, in_blocks: bool = False
) -> Polymer:
    """The polymer of several monomers, repeat units or blocks."""
    condensed = {} if in_blocks else _condensing(parts, lists)
    read = [
        part if isinstance(part, Polymer) else condensed.get(part) or make_homopolymer(part, lists)
        for part in parts
    ]
    if classes := [name for one in read for name in one.classes]:
        raise UnreadableName(f"the species of “{classes[0]}” are not named, so cannot be counted")
    return Polymer(
        species=tuple(species for one in read for species in one.species),
        is_condensed=any(one.is_condensed for one in read),
        stated=max(min(len(read), 2), *(one.stated for one in read)),
        extras=tuple(term for one in read for term in one.extras),
    )


def _condensing(parts: Sequence[Polymer | str], lists: WordLists) -> dict[str, Polymer]:
    """The parts that are diols, diamines or diacids, where each has something to join.

    Ethylene is the glycol in poly(ethylene-co-butylene terephthalate), but the alkene in
    poly(ethylene-co-maleic anhydride).
    """
    names = {part: make_match_key(part) for part in parts if isinstance(part, str)}
    pairs = [name for name in names.values() if monomers.parse_condensed_pair(name, lists)]
    partner = monomers.parse_diamine if any(name.endswith("amide") for name in pairs) else _partner
    partners = {
        part: found
        for part, name in names.items()
        if (found := partner(name, lists)) and (pairs or not name.endswith("ene"))
    }
    linkers = {part: found for part, name in names.items() if (found := _linker(name, lists))}
    if not pairs and not (partners and linkers):
        return {}
    if not pairs and all(monomers.parse_chain_unit(name, lists) for name in names.values()):
        return {}  # A glycol with formaldehyde or epichlorohydrin makes a polyether.
    return {part: Polymer((one,), is_condensed=True) for part, one in (partners | linkers).items()}
