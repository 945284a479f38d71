"""What a name is read into, and the indexing terms that come of it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace


class UnreadableName(Exception):
    """Why a name, or a part of it, cannot be read."""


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
        return replace(self, groups=(*self.groups, *groups))


def make_coded_terms(species: Iterable[Species], code: int) -> list[str]:
    """Terms with the code (0) for a monomer, or else the number of species in the polymer."""
    suffix = "side" if code else "s"
    return [
        term
        for one in species
        for term in (f"{one.base} ({code})", *(f"{group} ({suffix})" for group in one.groups))
    ]
