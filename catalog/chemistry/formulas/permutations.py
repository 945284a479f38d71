"""A formula under each of its chosen elements, as in Allen 1979, Figure 3."""

from collections.abc import Container, Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from catalog.chemistry.formulas.formula import Formula
from catalog.chemistry.formulas.residue import AtomCounts, Residue, format_atoms


class Permutation(NamedTuple):
    leading: tuple[str, Decimal]
    companions: AtomCounts  # The residue's other chosen elements, in reverse alphabetical order.
    remainder: Formula  # Without any of them in its first residue.

    @property
    def element(self) -> str:
        return format_atoms([self.leading])

    @property
    def compact(self) -> Formula:
        """`As2 Mn Ge C10 H18 Cl3 O3`."""
        return self._beginning_with(self.leading, *self.companions)

    @property
    def grouped(self) -> Formula:
        """`Mn Ge As2 C10 H18 Cl3 O3`, for a layout that sets As2 in a column of its own."""
        return self._beginning_with(*self.companions, self.leading)

    @property
    def sort_key(self) -> bytes:
        return Residue((self.leading, *self.companions)).sort_key + self.remainder.sort_key

    def _beginning_with(self, *counts: tuple[str, Decimal]) -> Formula:
        first, *others = self.remainder.residues
        return Formula((replace(first, counts=counts + first.counts), *others))


def permute_formula(formula: Formula, elements: Container[str]) -> Iterator[Permutation]:
    """One for each of the elements in the first residue. The other residues are carried along."""
    first, *others = formula.residues
    chosen = sorted((each for each in first.counts if each[0] in elements), reverse=True)
    for leading in chosen:
        rest = replace(first, counts=tuple(each for each in first.counts if each not in chosen))
        companions = tuple(each for each in chosen if each != leading)
        yield Permutation(leading, companions, Formula((rest, *others)))
