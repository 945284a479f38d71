"""Builds a compound's skeleton from its parsed name: a tree that is the same for all its names.

A chain is spelt out atom by atom. A ring, or a group such as nitro, is one unit.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from catalog.chemistry.polymers import chains
from catalog.chemistry.polymers.groups import LINKS, Group, split_linked_stem
from catalog.chemistry.polymers.terms import UnreadableName

# The basic structures that are a ring with one function, or with two on a benzene.
RING_DERIVATIVES = {
    "Benzoic acid": ("Benzene", "Carboxy"),
    "Benzenesulfonic acid": ("Benzene", "Sulfo"),
    "Benzamide": ("Benzene", "Carbamoyl"),
    "Benzaldehyde": ("Benzene", "Formyl"),
    "Benzonitrile": ("Benzene", "Cyano"),
    "Phenol": ("Benzene", "Hydroxy"),
    "Aniline": ("Benzene", "Amino"),
    "Toluene": ("Benzene", "Methyl"),
    "Naphthol": ("Naphthalene", "Hydroxy"),
    "Cyclohexanol": ("Cyclohexane", "Hydroxy"),
    "Cyclohexanone": ("Cyclohexane", "Oxo"),
}
BENZENE_PAIRS = {
    "Catechol": ("Hydroxy", 2),
    "Resorcinol": ("Hydroxy", 3),
    "Hydroquinone": ("Hydroxy", 4),
    "Phthalic acid": ("Carboxy", 2),
    "Isophthalic acid": ("Carboxy", 3),
    "Terephthalic acid": ("Carboxy", 4),
}
RING_RADICALS = {
    "Cyclopropane": "Cyclopropyl",
    "Cyclobutane": "Cyclobutyl",
    "Cyclopentane": "Cyclopentyl",
    "Cyclohexane": "Cyclohexyl",
    "Benzene": "Phenyl",
    "Naphthalene": "Naphthyl",
    "Anthracene": "Anthryl",
    "Thiophene": "Thienyl",
    "Furan": "Furyl",
    "Silane": "Silyl",
    "Morpholine": "Morpholino",
    "Pyridine": "Pyridyl",
}
# The length of each one's chain, and the positions of the methyls on it.
BRANCHED_ALKYLS = {
    "Isopropyl": (2, (1,)),
    "Isobutyl": (3, (2,)),
    "sec-Butyl": (3, (1,)),
    "tert-Butyl": (2, (1, 1)),
    "Isopentyl": (4, (3,)),
    "Neopentyl": (3, (2, 2)),
    "tert-Pentyl": (3, (1, 1)),
}
# The basic structures that are one unit between two radicals.
LINK_STRUCTURES = {
    "Ether": "oxy",
    "Peroxide": "peroxy",
    "Sulfide": "thio",
    "Disulfide": "dithio",
    "Sulfoxide": "sulfinyl",
    "Sulfone": "sulfonyl",
}
_KINDS = {"Hydroxy": "oxy", "Mercapto": "thio", "Amino": "N"} | {
    radical: ring for ring, radical in RING_RADICALS.items()
}
_ON_CARBONYL = {"Formyl": "", "Carboxy": "Hydroxy", "Carbamoyl": "Amino", "Benzoyl": "Phenyl"}
_NITROGEN_PLACES = {
    **dict.fromkeys(("Pyrrole", "Pyrrolidine", "Pyrrolidone", "Piperidine", "Indole"), ("1",)),
    **dict.fromkeys(("Imidazole", "Pyrazole", "Benzimidazole", "Caprolactam"), ("1",)),
    **dict.fromkeys(("Urea", "Thiourea"), ("", "1", "3")),
    "Piperazine": ("1", "4"),
    "Morpholine": ("4",),
    "Carbazole": ("9",),
}
_MOST_BONDS = {"C": 4, "N": 3, "Silane": 4, "Benzene": 6} | dict.fromkeys(LINKS.values(), 2)
_RINGS_ON_METHYL = {"Benzyl": "Benzene", "Furfuryl": "Furan"}
_CARBON_BRIDGES = {"Methylene": 1, "Ethylene": 2}
_MOST_GROUPS = 60


@dataclass(eq=False)
class Unit:
    """An atom (C, N), a link (oxy, thio), a ring (Benzene) or a group that is kept whole."""

    kind: str
    is_basic_structure: bool = False  # The name was built on it.
    # Each unit that is bound to this one, with the locant of the bond on this one, if known.
    neighbours: dict["Unit", str] = field(default_factory=dict)

    def add(self, kind: str, place: str = "") -> "Unit":
        """Bind a new unit to this one, and return it."""
        unit = Unit(kind, neighbours={self: "4" if kind == "Morpholine" else "1"})
        self.neighbours[unit] = place
        if self.count_free_bonds() < 0:
            raise UnreadableName("it puts more groups in one place than there is room for")
        return unit

    def count_free_bonds(self) -> int:
        bonds = len(self.neighbours)
        if self.kind == "C":
            bonds += len(self.find_all("Oxo"))
        return _MOST_BONDS.get(self.kind, _MOST_GROUPS) - bonds

    def find_all(self, *kinds: str) -> list["Unit"]:
        return [unit for unit in self.neighbours if unit.kind in kinds]

    def list_others(self, *known: "Unit") -> list["Unit"]:
        return [unit for unit in self.neighbours if unit not in known]

    def holds_on_nitrogen(self, neighbour: "Unit") -> bool:
        if self.kind not in _NITROGEN_PLACES:
            return self.kind == "N"
        return self.neighbours[neighbour] in ("n", "n'", *_NITROGEN_PLACES[self.kind])


@dataclass
class _Sites:
    """Where the prefixes of a structure or a group go."""

    numbered: list[Unit]  # The atoms of a chain in order, or a single unit.
    nitrogen: Unit | None = None
    alpha: Unit | None = None
    primed: Unit | None = None  # The second ring of biphenyl.


def build_skeleton(base: str, substituents: Sequence[Group]) -> list[Unit]:
    """Return the units of a basic structure with these groups on it."""
    return _list_units(_build_compound(base, substituents).numbered[0])


def build_bridged_skeleton(
    base: str, substituents: Sequence[Group], bridge: Group, locant: str
) -> list[Unit]:
    """Return the units of two like structures that a bridge joins at this locant."""
    near = _find_site(_build_compound(base, substituents), locant, bridge)
    far = _find_site(_build_compound(base, substituents), locant, bridge)
    if bridge.stem in _CARBON_BRIDGES:
        span = _extend_chain(near.add("C", locant), _CARBON_BRIDGES[bridge.stem])
    else:
        span = [near.add(bridge.stem.lower(), locant)]
    span[-1].neighbours[far] = ""
    far.neighbours[span[-1]] = locant
    _place_groups(_Sites(span), bridge.on_it)
    return _list_units(near)


def _build_compound(base: str, substituents: Sequence[Group]) -> _Sites:
    if _count_groups(substituents) > _MOST_GROUPS:
        raise UnreadableName("it has too many groups to be a simple compound")
    sites = _build_structure(base)
    _place_groups(sites, substituents)
    return sites


def _list_units(first: Unit, *before: Unit) -> list[Unit]:
    units = [first]
    for unit in first.list_others(*before):
        units += _list_units(unit, first)
    return units


def _count_groups(substituents: Sequence[Group]) -> int:
    return sum(group.count * (1 + _count_groups(group.on_it)) for group in substituents)


def _build_structure(base: str) -> _Sites:
    if base in RING_DERIVATIVES:
        kind, function = RING_DERIVATIVES[base]
        ring = Unit(kind)
        sites = _attach_stem(ring, function, "1")
        alpha = sites.numbered[0] if function == "Methyl" else None
        return _Sites([ring], sites.nitrogen, alpha)
    if base in BENZENE_PAIRS:
        function, second_place = BENZENE_PAIRS[base]
        ring = Unit("Benzene")
        _attach_stem(ring, function, "1")
        _attach_stem(ring, function, str(second_place))
        return _Sites([ring])
    if base == "Biphenyl":
        ring = Unit("Benzene")
        return _Sites([ring], primed=ring.add("Benzene", "1"))
    if base in LINK_STRUCTURES:
        return _Sites([Unit(LINK_STRUCTURES[base])])
    if base in ("Amine P", "Amine S", "Amine T"):
        return _Sites([Unit("N")])
    if base in ("Ketone", "Acetone"):
        carbons = _extend_chain(Unit("C"), 3 if base == "Acetone" else 1)
        carbons[len(carbons) // 2].add("Oxo")
        return _Sites(carbons, alpha=carbons[0])
    return _build_chain_structure(base) or _Sites([Unit(base, is_basic_structure=True)])


def _build_chain_structure(base: str) -> _Sites | None:
    if base not in chains.CHAIN_STRUCTURES:
        return None
    length, function = chains.CHAIN_STRUCTURES[base]
    if function == "nitrile":
        carbons = _extend_chain(Unit("C"), length - 1)
        return _Sites([carbons[0].add("Cyano"), *carbons], alpha=carbons[0])

    carbons = _extend_chain(Unit("C"), length)
    sites = _Sites(carbons, alpha=carbons[0])
    if function in ("aldehyde", "acid", "diacid", "amide"):
        carbons[0].add("Oxo")
        sites.alpha = carbons[min(1, length - 1)]
    if function in ("alcohol", "acid", "diacid"):
        carbons[0].add("oxy")
    if function == "amide":
        sites.nitrogen = carbons[0].add("N")
    if function == "diacid":
        carbons[-1].add("Oxo")
        carbons[-1].add("oxy")
    return sites


def _extend_chain(first: Unit, length: int) -> list[Unit]:
    carbons = [first]
    while len(carbons) < length:
        carbons.append(carbons[-1].add("C"))
    return carbons


def _place_groups(sites: _Sites, substituents: Sequence[Group]) -> None:
    for group in substituents:
        for locant in group.locants or [""] * group.count:
            unit = _find_site(sites, locant, group)
            is_kept_whole = group.stem in BRANCHED_ALKYLS and group.on_it
            if is_kept_whole:  # Its carbons have no agreed numbers.
                inner_sites = _Sites([unit.add(group.stem, locant)])
            else:
                inner_sites = _attach_stem(unit, group.stem, locant)
            _place_groups(inner_sites, group.on_it)


def _find_site(sites: _Sites, locant: str, group: Group) -> Unit:
    """Return the unit that a locant points at."""
    first = sites.numbered[0]
    if locant.startswith("n") and sites.nitrogen:
        return sites.nitrogen
    if locant.endswith("'") and sites.primed:
        return sites.primed
    if locant == "alpha" and sites.alpha:
        return sites.alpha
    if first.kind not in ("C", "Cyano"):
        if locant.startswith(("alpha", "beta", "omega")) and first.kind == "Benzene":
            raise UnreadableName(f"it is not clear which atom is {locant}")
        return first

    number = locant.rstrip("'")
    position = int(number) if number.isdigit() else 0
    if number in ("beta", "gamma"):
        alpha_position = sites.numbered.index(sites.alpha or first) + 1
        position = alpha_position + (1 if number == "beta" else 2)
    if position > len(sites.numbered) or number in ("o", "m", "p"):
        raise UnreadableName(f"its chain has no position {locant}")
    if position:
        return sites.numbered[position - 1]
    return _choose_unnumbered_site(sites.numbered, group)


def _choose_unnumbered_site(carbons: list[Unit], group: Group) -> Unit:
    """Return a carbon on which the group leaves the chain as the name gives it."""
    free = [unit for unit in carbons if unit.kind == "C" and unit.count_free_bonds() > 0]
    if not free:
        return carbons[-1]
    if chains.get_alkyl_length(group.stem) or group.stem in BRANCHED_ALKYLS:
        return free[(len(free) - 1) // 2]
    return free[-1]


def _attach_stem(unit: Unit, stem: str, place: str = "") -> _Sites:
    """Bind a group, without its own prefixes, to the unit. Return where those prefixes go."""
    if stem in _KINDS:
        added = unit.add(_KINDS[stem], place)
        return _Sites([added], nitrogen=added if stem == "Amino" else None)
    if length := chains.get_alkyl_length(stem):
        carbons = _extend_chain(unit.add("C", place), length)
        return _Sites(carbons, alpha=carbons[0])
    if stem in BRANCHED_ALKYLS:
        length, methyl_positions = BRANCHED_ALKYLS[stem]
        carbons = _extend_chain(unit.add("C", place), length)
        for position in methyl_positions:
            carbons[position - 1].add("C")
        return _Sites(carbons)
    if stem in _RINGS_ON_METHYL:
        carbon = unit.add("C", place)
        return _Sites([carbon.add(_RINGS_ON_METHYL[stem])], alpha=carbon)
    if linked := split_linked_stem(stem):
        radical, link = linked
        return _attach_stem(unit.add(link, place), radical)
    if stem in _ON_CARBONYL or re.fullmatch(r"Acetyl|.+carbonyl", stem):
        return _attach_acyl(unit.add("C", place), stem)
    return _Sites([unit.add(stem, place)])


def _attach_acyl(carbon: Unit, stem: str) -> _Sites:
    carbon.add("Oxo")
    if stem == "Acetyl":
        methyl = carbon.add("C")
        return _Sites([carbon, methyl], alpha=methyl)
    rest = _ON_CARBONYL.get(stem, stem.removesuffix("carbonyl"))
    if not rest:
        return _Sites([carbon])
    return _attach_stem(carbon, rest)
