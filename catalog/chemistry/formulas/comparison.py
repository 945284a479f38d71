"""Decides whether two formulas have the same atoms."""

from decimal import Decimal

from catalog.chemistry.formulas.formula import Formula

_TOLERANCE = Decimal("0.01")  # For multipliers such as 0.33.


def compare_formulas(one: Formula, other: Formula) -> bool | None:
    """Return whether the sums of their atoms agree, or None if either sum is not definite.

    A salt or a solvate may be written in multiples: `CaSO4·0.5H2O` agrees with `2CaSO4·H2O`.
    """
    residues = (*one.residues, *other.residues)
    if not one.total or not other.total or any(residue.polymer for residue in residues):
        return None
    counts = dict(one.total.counts)
    other_counts = dict(other.total.counts)
    if counts.keys() != other_counts.keys():
        return False
    scale = Decimal(1)
    if len(one.residues) > 1 and len(other.residues) > 1:
        scale = sum(other_counts.values(), Decimal(0)) / sum(counts.values())
        if {residue.hill for residue in one.residues}.isdisjoint(
            residue.hill for residue in other.residues
        ):
            scale = Decimal(1)
    return all(
        abs(count * scale - other_counts[symbol]) <= _TOLERANCE * scale * len(residues)
        for symbol, count in counts.items()
    )
