"""Names the branches of a skeleton as substituents, in one way whatever name they came from."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from catalog.chemistry.polymers import chains
from catalog.chemistry.polymers.groups import LINKS, Group, make_linked_stem
from catalog.chemistry.polymers.skeletons import BRANCHED_ALKYLS, RING_RADICALS, Unit
from catalog.chemistry.polymers.terms import UnreadableName

_BARE_LINKS = {"oxy": "Hydroxy", "thio": "Mercapto"}
_ACYLS = {"Hydroxy": "Carboxy", "Amino": "Carbamoyl", "Phenyl": "Benzoyl", "Methyl": "Acetyl"}


def name_branches(members: Sequence[Unit], *known: Unit) -> list[Group]:
    """Return the groups on these units, apart from the known neighbours."""
    groups = []
    for member in members:
        for unit in member.list_others(*members, *known):
            group = name_branch(unit, member)
            if member.holds_on_nitrogen(unit):
                group = replace(group, locants=("n",))
            groups.append(group)
    return groups


def name_branch(unit: Unit, holder: Unit) -> Group:
    """Return the group that begins with the unit, seen from the one that holds it."""
    if unit.kind == "C" and unit.find_all("Oxo"):
        return _name_acyl(unit, holder)
    if unit.kind == "C":
        return _name_alkyl(unit, holder)
    on_it = tuple(name_branches([unit], holder))
    if unit.kind == "N":
        return Group("Amino", on_it)
    if unit.kind not in LINKS.values():
        return Group(RING_RADICALS.get(unit.kind, unit.kind), on_it)
    if not on_it:
        return Group(_BARE_LINKS.get(unit.kind, unit.kind.capitalize()))
    if not on_it[0].is_radical:
        return Group(unit.kind.capitalize(), on_it)
    return Group(make_linked_stem(on_it[0].stem, unit.kind), on_it[0].on_it)


def describe_shape(group: Group) -> str:
    """Return a text that is the same for two groups of one shape."""
    inner = sorted(map(describe_shape, group.on_it))
    return f"{'N-' * group.is_on_nitrogen}{group.stem}({','.join(inner)})"


def is_chain_carbon(unit: Unit) -> bool:
    """Return whether the unit is a carbon, but not that of an acid, an ester or an amide."""
    return unit.kind == "C" and not (unit.find_all("Oxo") and unit.find_all("oxy", "N"))


def list_chains(first: Unit, *before: Unit) -> Iterator[list[Unit]]:
    """Yield every run of chain carbons that starts with this one."""
    yield [first]
    for unit in first.list_others(*before):
        if is_chain_carbon(unit):
            for rest in list_chains(unit, first):
                yield [first, *rest]


def get_stem(length: int) -> str:
    if length >= len(chains.STEMS):
        raise UnreadableName(f"it has a chain of more than {len(chains.STEMS) - 1} carbons")
    return chains.STEMS[length]


def _name_acyl(carbon: Unit, holder: Unit) -> Group:
    others = carbon.list_others(holder, *carbon.find_all("Oxo"))
    if not others:
        return Group("Formyl")
    inner = name_branch(others[0], carbon)
    if inner.stem in _ACYLS:
        return Group(_ACYLS[inner.stem], inner.on_it)
    if is_chain_carbon(others[0]):
        return _name_alkyl(carbon, holder)
    return Group(f"{inner.stem}carbonyl", inner.on_it)


def _name_alkyl(carbon: Unit, holder: Unit) -> Group:
    """Name an alkyl after its longest chain, unless it has a common name."""
    others = carbon.list_others(holder)
    if [unit.kind for unit in others] == ["Benzene"]:
        return Group("Benzyl", name_branch(others[0], carbon).on_it)

    runs = list(list_chains(carbon, holder))
    length = max(map(len, runs))
    choices = []
    for run in runs:
        if len(run) == length:
            on_it = tuple(name_branches(run, holder))
            if common_name := _find_common_name(run, on_it):
                return Group(common_name)
            choices.append(Group(f"{get_stem(length)}yl".capitalize(), on_it))
    return max(choices, key=lambda group: (len(group.on_it), describe_shape(group)))


def _find_common_name(run: list[Unit], on_it: tuple[Group, ...]) -> str | None:
    if set(on_it) != {Group("Methyl")}:
        return None
    positions = []
    for position, carbon in enumerate(run, start=1):
        branches = carbon.list_others(*run)
        positions += [position] * (len(branches) - (position == 1))
    for name, shape in BRANCHED_ALKYLS.items():
        if shape == (len(run), tuple(positions)):
            return name
    return None
