"""Names that are likely to be one person's. They are flagged for a check, and never merged."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from rapidfuzz import process
from rapidfuzz.distance import OSA

from catalog import words
from catalog.names import Name

# In shorter surnames one letter makes another family: Chen, Chan; Zhang, Zhong.
SHORTEST_MISPRINTED = 6
_CAPITAL_PARTICLES = re.compile(r"^(?:(?:van|von|de|den|der|del|della|di|da|du|la|le) )+")
_SPELT_OUT_UMLAUT = re.compile(r"(?<=[aou])e")


def find_likely_variants(names: Sequence[Name]) -> dict[int, list[int]]:
    """By place in `names`, the places of that name's likely variants."""
    surnames = [_bare_surname(name) for name in names]
    forenames = [tuple(name.forenames) for name in names]
    variants = defaultdict(list)
    for pairs in (_namesakes(surnames, forenames), _misprints(surnames, forenames)):
        for one, other in pairs:
            variants[one].append(other)
            variants[other].append(one)
    return {place: sorted(others) for place, others in variants.items()}


def _bare_surname(name: Name) -> str:
    """What Müller, Muller and Mueller share, or McKenzie and MacKenzie."""
    surname = _CAPITAL_PARTICLES.sub("", " ".join(words.words(name.surname))).replace(" ", "")
    return _SPELT_OUT_UMLAUT.sub("", re.sub("^mac", "mc", surname[:-1])) + surname[-1:]


def _namesakes(
    surnames: Sequence[str], forenames: Sequence[tuple[str, ...]]
) -> Iterator[tuple[int, int]]:
    """One surname, with forenames that agree as far as they go: J., J.A. and John A."""
    families = defaultdict(list)
    for place, (surname, given) in enumerate(zip(surnames, forenames, strict=True)):
        families[surname, given[0][:1] if given else ""].append(place)
    for family in families.values():
        for one, other in combinations(family, 2):
            if all(map(_agree, forenames[one], forenames[other])):
                yield one, other


def _agree(one: str, other: str) -> bool:
    """Only an initial stands for a longer name: Jan is not short for Janet."""
    return one == other or one[:1] == other or one == other[:1]


def _misprints(
    surnames: Sequence[str], forenames: Sequence[tuple[str, ...]]
) -> Iterator[tuple[int, int]]:
    """The same forenames, and surnames that differ by one slip after the first letter."""
    groups: defaultdict[tuple[str, ...], dict[int, str]] = defaultdict(dict)
    for place, (surname, given) in enumerate(zip(surnames, forenames, strict=True)):
        if given and len(surname) >= SHORTEST_MISPRINTED:
            groups[surname[0], *given][place] = surname
    for group in groups.values():
        for place, surname in group.items() if len(group) > 1 else ():
            near = process.extract(surname, group, scorer=OSA.distance, score_cutoff=1, limit=None)
            yield from ((place, other) for _, slips, other in near if slips and other > place)
