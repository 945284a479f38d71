"""Permutes a formula so that it files under each chosen element, as in Allen 1979, Figure 3."""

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
        """The formula with its leading element first: `As2 Mn Ge C10 H18 Cl3 O3`."""
        return self._put_before_remainder(self.leading, *self.companions)

    @property
    def grouped(self) -> Formula:
        """The formula for a layout that sets As2 in its own column: `Mn Ge As2 C10 H18 Cl3 O3`."""
        return self._put_before_remainder(*self.companions, self.leading)

    @property
    def sort_key(self) -> bytes:
        return Residue((self.leading, *self.companions)).sort_key + self.remainder.sort_key

    def _put_before_remainder(self, *counts: tuple[str, Decimal]) -> Formula:
        first, *others = self.remainder.residues
        residues = (replace(first, counts=counts + first.counts), *others)
        return replace(self.remainder, residues=residues)


def permute_formula(formula: Formula, elements: Container[str]) -> Iterator[Permutation]:
    """Yield a permutation for each of these elements that the first residue has.

    The other residues follow unchanged.
    """
    first, *others = formula.residues
    chosen = []
    remaining = []
    for symbol, count in first.counts:
        if symbol in elements:
            chosen.append((symbol, count))
        else:
            remaining.append((symbol, count))
    if not chosen:
        return
    chosen.sort(reverse=True)
    remainder = replace(formula, residues=(replace(first, counts=tuple(remaining)), *others))
    for leading in chosen:
        companions = tuple(atoms for atoms in chosen if atoms != leading)
        yield Permutation(leading, companions, remainder)
