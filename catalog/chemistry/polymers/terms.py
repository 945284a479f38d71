"""The species that a name is parsed into, and the indexing terms that are made of them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace


class UnreadableName(Exception):
    """A name, or a part of it, cannot be read. The message says why."""


@dataclass(frozen=True)
class Fragment:
    term: str
    role: str = ""  # The U.D. connector, for the fragments of a compound.


@dataclass(frozen=True)
class Species:
    """One chemical species of a polymer: a basic structure and the groups on it."""

    base: str
    groups: tuple[str, ...] = ()

    def bearing(self, *groups: str) -> "Species":
        """Return the species with these side groups too."""
        return replace(self, groups=(*self.groups, *groups))


def make_coded_terms(species: Iterable[Species], code: int) -> list[str]:
    """Return the terms for the species and their side groups.

    The code is 0 for a monomer, or else the number of species in the polymer.
    """
    group_code = "side" if code else "s"
    terms = []
    for monomer in species:
        terms.append(f"{monomer.base} ({code})")
        for group in monomer.groups:
            terms.append(f"{group} ({group_code})")
    return terms
