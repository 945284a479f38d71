"""Finds names that are likely to be one person's, so that someone can check them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from rapidfuzz import process
from rapidfuzz.distance import OSA

from catalog.names import Name, are_compatible_forenames

# In shorter surnames one letter makes another family: Chen, Chan; Zhang, Zhong.
SHORTEST_MISPRINTED = 6
_SPELT_OUT_UMLAUT = re.compile(r"(?<=[aou])e")


def find_likely_variants(names: Sequence[Name]) -> dict[int, list[int]]:
    """Map a position in `names` to the positions of that name's likely variants.

    Variants are only flagged, and never merged.
    """
    surnames = [_make_surname_key(name) for name in names]
    forenames = [name.forenames for name in names]
    pairs = [*_pair_same_surnames(surnames, forenames), *_pair_misprints(surnames, forenames)]
    variants = defaultdict(list)
    for one, other in pairs:
        variants[one].append(other)
        variants[other].append(one)
    return {position: sorted(others) for position, others in variants.items()}


def _make_surname_key(name: Name) -> str:
    """Return what Müller, Muller and Mueller share, or McKenzie and MacKenzie."""
    surname = name.bare_surname
    stem = re.sub("^mac", "mc", surname[:-1])
    return _SPELT_OUT_UMLAUT.sub("", stem) + surname[-1:]


def _pair_same_surnames(
    surnames: list[str], forenames: list[list[str]]
) -> Iterator[tuple[int, int]]:
    """Yield the pairs with one surname and compatible forenames: J., J.A. and John A."""
    groups = defaultdict(list)
    for position, surname in enumerate(surnames):
        first_initial = "".join(forenames[position])[:1]
        groups[surname, first_initial].append(position)
    for group in groups.values():
        for one, other in combinations(group, 2):
            if are_compatible_forenames(forenames[one], forenames[other]):
                yield one, other


def _pair_misprints(surnames: list[str], forenames: list[list[str]]) -> Iterator[tuple[int, int]]:
    """Yield the pairs with equal forenames, and surnames one error apart after the first letter."""
    groups: defaultdict[tuple[str, ...], dict[int, str]] = defaultdict(dict)
    for position, surname in enumerate(surnames):
        if forenames[position] and len(surname) >= SHORTEST_MISPRINTED:
            groups[surname[0], *forenames[position]][position] = surname
    for group in groups.values():
        if len(group) == 1:
            continue
        for position, surname in group.items():
            near = process.extract(surname, group, scorer=OSA.distance, score_cutoff=1, limit=None)
            for _, distance, other in near:
                if distance and other > position:
                    yield position, other
