"""A whole formula: how it is written, summed, sorted, sought and explained."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from catalog.chemistry.formulas.residue import FormulaPiece, Residue, sort_in_hill_order
from catalog.chemistry.formulas.spelling import SYMBOLS


@dataclass(frozen=True, slots=True)
class Formula:
    residues: tuple[Residue, ...]  # In the order written.

    def __str__(self) -> str:
        return ", ".join(map(str, self.residues))

    @property
    def elements(self) -> tuple[str, ...]:
        """The symbols, in alphabetical order."""
        return tuple(sorted({symbol for each in self.residues for symbol in each.elements}))

    @property
    def pieces(self) -> list[FormulaPiece]:
        """For setting with real subscripts and superscripts."""
        return [piece for each in self.residues for piece in (FormulaPiece(", "), *each.pieces)][1:]

    @property
    def sort_key(self) -> bytes:
        return b"".join(residue.sort_key for residue in self.residues)

    def led_by(self, number: int) -> "Formula":
        """With that residue, counted from 1, moved to the front, as a formula index prints it."""
        others = list(self.residues)
        return Formula((others.pop(number - 1), *others))

    @property
    def total(self) -> Residue | None:
        """The sum formula, for one repeat of a polymer; None where a multiplier is unknown."""
        repeats = "n" if any(residue.polymer for residue in self.residues) else ""
        if any(residue.unknown not in ("", repeats) for residue in self.residues):
            return None
        counts: defaultdict[str, Decimal] = defaultdict(Decimal)
        for residue in self.residues:
            for symbol, count in residue.counts:
                counts[symbol] += count * residue.multiplier
        charge = sum(residue.charge * residue.multiplier for residue in self.residues)
        return Residue(sort_in_hill_order(counts), round(charge))

    @property
    def search_key(self) -> str:
        """What to look for when this is the query. The order of the residues does not count."""
        return ", ".join(sorted(map(str, self.residues)))

    @property
    def search_keys(self) -> tuple[str, ...]:
        """Each `search_key` that finds it: the whole, the sum and the residues, charged or not."""
        neutral = Formula(tuple(residue.uncharged for residue in self.residues))
        keys = [self.search_key, neutral.search_key]
        for part in filter(None, (self.total, *self.residues)):
            keys += [part.species, part.hill]
        return tuple(dict.fromkeys(keys))

    @property
    def reading(self) -> str:
        """A sentence by which a person can tell whether the formula was taken as meant."""
        parts = list(map(_described, self.residues))
        if len(parts) == 1:
            return f"Read as {parts[0]}."
        numbered = "; ".join(f"({number}) {part}" for number, part in enumerate(parts, start=1))
        return f"Read as {len(parts)} residues: {numbered}."


def _described(residue: Residue) -> str:
    atoms = residue.hill
    if len(residue.counts) == 1 and residue.charge:
        # Here a digit could have been meant either way.
        symbol, count = residue.counts[0]
        atoms += f" ({count:f} {SYMBOLS[symbol].lower()} atom{'' if count == 1 else 's'})"
    if residue.charge:
        atoms += f" with charge {abs(residue.charge)}{'+' if residue.charge > 0 else '−'}"
    if residue.polymer:
        atoms = f"a polymer of {atoms}"
    return f"{residue.multiplier_text} × {atoms}" if residue.multiplier_text else atoms
