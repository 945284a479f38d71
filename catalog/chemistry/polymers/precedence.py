"""Chooses a skeleton's basic structure: the part that holds its highest function."""

from collections.abc import Iterator
from dataclasses import dataclass

from catalog.chemistry.polymers import chains
from catalog.chemistry.polymers.groups import LINKS, Group
from catalog.chemistry.polymers.radicals import (
    describe_shape,
    get_stem,
    is_chain_carbon,
    list_chains,
    name_branch,
    name_branches,
)
from catalog.chemistry.polymers.skeletons import (
    BENZENE_PAIRS,
    LINK_STRUCTURES,
    RING_DERIVATIVES,
    RING_RADICALS,
    Unit,
)
from catalog.chemistry.polymers.terms import UnreadableName

AMINES = {1: "Amine P", 2: "Amine S", 3: "Amine T"}  # Primary, secondary and tertiary.
# Lowest first. A structure that has no name as a substituent comes above them all.
_FUNCTIONS = ("Amino", "Hydroxy", "Oxo", "Cyano", "Formyl", "Carbamoyl", "Sulfo", "Carboxy")
_ORDER = (
    *("Chain", "Cyclopropane", "Cyclobutane", "Cyclopentane", "Cyclohexane", "Benzene", "Biphenyl"),
    *("Naphthalene", "Anthracene", *LINK_STRUCTURES, "Silane", "Thiophene", "Furan"),
    *("Morpholine", "Pyridine", *_FUNCTIONS, "Other"),
)
_CHAIN_ENDINGS = {"Carboxy": "acid", "Carbamoyl": "amide", "Cyano": "nitrile"}
_AROMATIC_RINGS = ("Benzene", "Naphthalene", "Anthracene", "Thiophene", "Furan", "Pyridine")
_RING_TERMS = {parts: term for term, parts in RING_DERIVATIVES.items()}
_PAIR_TERMS = {parts: term for term, parts in BENZENE_PAIRS.items()}
_LINK_TERMS = {link: term for term, link in LINK_STRUCTURES.items()}
_CHAIN_TERMS = {parts: term for term, parts in chains.CHAIN_STRUCTURES.items()}
_RING_PLACES = {"o": 2, "m": 3, "p": 4} | {str(number): number for number in range(1, 7)}


@dataclass(frozen=True)
class BasicStructure:
    term: str
    substituents: list[Group]
    is_doubled: bool = False  # Two of it are joined by a bridge, which is its first substituent.


@dataclass(frozen=True)
class _Candidate:
    term: str
    members: list[Unit]
    function: str  # Its place in the order of precedence.
    size: int = 0  # Decides between equal functions: a ring is above any chain.

    @property
    def rank(self) -> tuple[int, int]:
        return _ORDER.index(self.function), self.size


def choose_basic_structure(units: list[Unit]) -> BasicStructure:
    """Return the basic structure and the groups on it. The order of the units does not matter."""
    candidates = [candidate for unit in units for candidate in _list_candidates(unit)]
    if not candidates:
        raise UnreadableName("it has no basic structure that the word lists know")
    highest = max(candidate.rank for candidate in candidates)
    choices = [_describe(candidate) for candidate in candidates if candidate.rank == highest]
    return max(choices, key=_make_sort_key)


def _make_sort_key(choice: BasicStructure) -> tuple[int, str, list[str]]:
    return len(choice.substituents), choice.term, sorted(map(describe_shape, choice.substituents))


def _describe(candidate: _Candidate) -> BasicStructure:
    members = candidate.members
    if candidate.term in AMINES.values():  # All its groups are on nitrogen, so none says so.
        radicals = [name_branch(unit, members[0]) for unit in members[0].neighbours]
        return BasicStructure(candidate.term, radicals)
    for member in members:
        for unit in member.list_others(*members):
            can_be_bridged = member.is_basic_structure or member.kind in ("C", *RING_RADICALS)
            if can_be_bridged and (bridge := _name_bridge(unit, member)):
                substituents = [bridge, *name_branches(members, unit)]
                return BasicStructure(candidate.term, substituents, is_doubled=True)
    return BasicStructure(candidate.term, name_branches(members))


def _name_bridge(unit: Unit, holder: Unit) -> Group | None:
    """Return the bridge that begins with this unit, if its two sides are alike."""
    if unit.kind not in ("C", *LINKS.values()) or (unit.kind == holder.kind == "C"):
        return None
    spans = [[unit]]
    if unit.kind == "C" and len(unit.neighbours) == 2:
        spans += [[unit, other] for other in unit.find_all("C") if len(other.neighbours) == 2]
    near_side = describe_shape(name_branch(holder, unit))
    for span in spans:
        for far in span[-1].list_others(holder, *span):
            if describe_shape(name_branch(far, span[-1])) != near_side:
                continue
            stem = unit.kind.capitalize()
            if unit.kind == "C":
                stem = "Methylene" if len(span) == 1 else "Ethylene"
            return Group(stem, tuple(name_branches(span, holder, far)))
    return None


def _list_candidates(unit: Unit) -> Iterator[_Candidate]:
    if unit.kind in RING_RADICALS:
        yield from _list_ring_candidates(unit)
    elif unit.is_basic_structure:
        yield _Candidate(unit.kind, [unit], "Other")
    elif unit.kind == "N":
        if all(_is_hydrocarbon_radical(other, unit) for other in unit.neighbours):
            yield _Candidate(AMINES[len(unit.neighbours)], [unit], "Amino")
    elif unit.kind in _LINK_TERMS:
        if _is_link_structure(unit):
            yield _Candidate(_LINK_TERMS[unit.kind], [unit], _LINK_TERMS[unit.kind])
    elif is_chain_carbon(unit):
        yield from _list_ketones(unit)
        for run in list_chains(unit):
            yield from _list_chain_candidates(run)
    elif unit.kind == "C":
        yield from _list_formic_derivatives(unit)


def _is_hydrocarbon_radical(unit: Unit, holder: Unit, *, may_be_acyl: bool = False) -> bool:
    """Return whether the branch is bound through a carbon."""
    if unit.kind == "C":
        return may_be_acyl or not unit.find_all("Oxo")
    if unit.kind == "Silane" or unit.holds_on_nitrogen(holder):
        return False
    return unit.kind in RING_RADICALS or Group(unit.kind).is_radical


def _is_link_structure(link: Unit) -> bool:
    """Return whether a link is the basic structure. An alkoxy group on a ring is not: anisole."""
    if link.kind == "oxy" and len(link.find_all(*_AROMATIC_RINGS)) == 1:
        return False
    return len(link.neighbours) == 2 and all(
        _is_hydrocarbon_radical(unit, link, may_be_acyl=link.kind == "peroxy")
        for unit in link.neighbours
    )


def _find_function(unit: Unit, holder: Unit) -> tuple[str, list[Unit]]:
    """Return the function that begins with this unit, and its units. It is "" if there is none."""
    if unit.kind in _FUNCTIONS:
        return unit.kind, [unit]
    if unit.kind == "N":
        return "Amino", [unit]
    if unit.kind == "oxy" and len(unit.neighbours) == 1:
        return "Hydroxy", [unit]
    if unit.kind != "C" or not unit.find_all("Oxo"):
        return "", []
    members = [unit, *unit.find_all("Oxo")]
    others = unit.list_others(holder, *members)
    if not others:
        return "Formyl", members
    if others[0].kind == "N":
        return "Carbamoyl", members + others
    if others[0].kind == "oxy" and len(others[0].neighbours) == 1:
        return "Carboxy", members + others
    return "", []


def _list_ring_candidates(ring: Unit) -> Iterator[_Candidate]:
    size = 100 + 10 * _ORDER.index(ring.kind)
    yield _Candidate(ring.kind, [ring], ring.kind)
    if ring.kind == "Silane":
        return
    for unit in ring.neighbours:
        function, members = _find_function(unit, ring)
        if function == "Amino" and ring.kind not in _AROMATIC_RINGS:
            continue
        if (ring.kind, function) in _RING_TERMS:
            yield _Candidate(_RING_TERMS[ring.kind, function], [*members, ring], function, size)
        elif function:
            yield _Candidate(ring.kind, [ring], function, size)
        if ring.kind != "Benzene":
            continue
        if unit.kind == "Benzene":
            yield _Candidate("Biphenyl", [ring, unit], "Biphenyl")
        elif unit.kind == "C" and len(unit.neighbours) == 1:
            yield _Candidate("Toluene", [ring, unit], "Benzene", 1)
        for other in ring.list_others(unit):
            other_function, other_members = _find_function(other, ring)
            place = _get_relative_place(ring.neighbours[unit], ring.neighbours[other])
            if other_function == function and (function, place) in _PAIR_TERMS:
                both = [ring, *members, *other_members]
                yield _Candidate(_PAIR_TERMS[function, place], both, function, size + 5 - place)


def _get_relative_place(first: str, second: str) -> int:
    """Return 2, 3 or 4 for places on a benzene that are ortho, meta or para, or else 0."""
    if first not in _RING_PLACES or second not in _RING_PLACES:
        return 0
    distance = abs(_RING_PLACES[first] - _RING_PLACES[second])
    return 1 + min(distance, 6 - distance)


def _list_ketones(carbon: Unit) -> Iterator[_Candidate]:
    members = [carbon, *carbon.find_all("Oxo")]
    sides = carbon.list_others(*members)
    if len(members) != 2 or len(sides) != 2:
        return
    if not all(_is_hydrocarbon_radical(side, carbon, may_be_acyl=True) for side in sides):
        return
    if all(is_chain_carbon(side) and side.find_all("C") == [carbon] for side in sides):
        yield _Candidate("Acetone", members + sides, "Oxo")
    else:
        yield _Candidate("Ketone", members, "Oxo")


def _list_chain_candidates(run: list[Unit]) -> Iterator[_Candidate]:
    """Yield the chain as an alkane, and as a derivative for each function that it holds."""
    length = len(run)
    alkane = f"{get_stem(length)}ane".capitalize()
    yield _Candidate(alkane, run, "Chain", length)
    for carbon in run:
        for unit in carbon.list_others(*run):
            function, members = _find_function(unit, carbon)
            if function == "Sulfo":
                yield _Candidate(alkane, run, function, length)
            elif function == "Hydroxy":
                yield _Candidate(_CHAIN_TERMS[length, "alcohol"], run + members, function, length)
            elif carbon is not run[0]:
                continue
            elif function == "Oxo" and _is_aldehyde(carbon):
                yield _Candidate(_CHAIN_TERMS[length, "aldehyde"], run + members, "Formyl", length)
            elif term := _CHAIN_TERMS.get((length + 1, _CHAIN_ENDINGS.get(function, ""))):
                yield _Candidate(term, run + members, function, length)
                if function == "Carboxy":
                    yield from _list_diacids(run, members)


def _is_aldehyde(carbon: Unit) -> bool:
    others = carbon.list_others(*carbon.find_all("Oxo"))
    return len(others) < 2 and all(
        _is_hydrocarbon_radical(unit, carbon, may_be_acyl=True) for unit in others
    )


def _list_diacids(run: list[Unit], first_acid: list[Unit]) -> Iterator[_Candidate]:
    term = _CHAIN_TERMS.get((len(run) + 2, "diacid"))
    for unit in run[-1].list_others(*run, *first_acid):
        function, members = _find_function(unit, run[-1])
        if term and function == "Carboxy":
            yield _Candidate(term, run + first_acid + members, function, 50 + len(run))


def _list_formic_derivatives(carbon: Unit) -> Iterator[_Candidate]:
    """Yield formic acid or formamide, whose carbon is bound to no other."""
    members = [carbon, *carbon.find_all("Oxo")]
    others = carbon.list_others(*members)
    if len(others) != 1:
        return
    if others[0].kind == "N":
        yield _Candidate("Formamide", members + others, "Carbamoyl")
    elif len(others[0].neighbours) == 1:
        yield _Candidate("Formic acid", members + others, "Carboxy")
