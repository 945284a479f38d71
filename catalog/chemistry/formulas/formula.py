"""A whole formula: how it is written, summed, sorted, searched for and explained."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from decimal import Decimal

from catalog.chemistry.formulas.residue import FormulaPiece, Residue, sort_in_hill_order
from catalog.chemistry.formulas.spelling import SYMBOLS


@dataclass(frozen=True, slots=True)
class Formula:
    residues: tuple[Residue, ...]  # In the order written.
    # The spelling to print, where Hill order would lose a phase, a variable or a mixed site.
    as_typed: str = ""
    # Only for a composition that is open, whose counts serve for filing and nothing else.
    variable_key: str = ""
    # Where another reading was possible, sentences that say which was taken.
    doubts: tuple[str, ...] = field(default=(), compare=False)

    def __str__(self) -> str:
        return self.as_typed or ", ".join(map(str, self.residues))

    @property
    def elements(self) -> tuple[str, ...]:
        """The symbols, in alphabetical order."""
        symbols: set[str] = set()
        for residue in self.residues:
            symbols.update(residue.elements)
        return tuple(sorted(symbols))

    @property
    def pieces(self) -> list[FormulaPiece]:
        """The formula in pieces, for setting with real subscripts and superscripts."""
        if self.as_typed:
            return [FormulaPiece(self.as_typed)]
        pieces = []
        for index, residue in enumerate(self.residues):
            if index > 0:
                pieces.append(FormulaPiece(", "))
            pieces.extend(residue.pieces)
        return pieces

    @property
    def sort_key(self) -> bytes:
        return b"".join(residue.sort_key for residue in self.residues)

    def led_by(self, number: int) -> "Formula":
        """Return the formula with that residue (counted from 1) first, as an index prints it."""
        others = list(self.residues)
        first = others.pop(number - 1)
        return replace(self, residues=(first, *others))

    @property
    def total(self) -> Residue | None:
        """The sum formula, for one repeat of a polymer; None where it is not definite."""
        if self.variable_key:
            return None
        is_polymer = any(residue.polymer for residue in self.residues)
        counts: defaultdict[str, Decimal] = defaultdict(Decimal)
        charge = Decimal(0)
        for residue in self.residues:
            counts_repeats = is_polymer and residue.unknown == "n"
            if residue.unknown and not counts_repeats:
                return None
            for symbol, count in residue.counts:
                counts[symbol] += count * residue.multiplier
            charge += residue.charge * residue.multiplier
        return Residue(sort_in_hill_order(counts), round(charge))

    @property
    def search_key(self) -> str:
        """The key to look up when this formula is the query, whatever its residues' order."""
        return self.variable_key or ", ".join(sorted(map(str, self.residues)))

    @property
    def search_keys(self) -> tuple[str, ...]:
        """Each `search_key` that finds it: the whole, the sum and the residues, charged or not."""
        if self.variable_key:
            return (self.variable_key,)
        neutral = Formula(tuple(residue.uncharged for residue in self.residues))
        keys = [self.search_key, neutral.search_key]
        for residue in (self.total, *self.residues):
            if residue is not None:
                keys += [residue.species, residue.hill]
        return tuple(dict.fromkeys(keys))

    @property
    def reading(self) -> str:
        """A sentence by which a person can tell whether the formula was taken as meant."""
        if self.variable_key:
            return f"Read as a variable composition of {', '.join(self.elements)}."
        parts = [_describe_residue(residue) for residue in self.residues]
        if len(parts) == 1:
            return f"Read as {parts[0]}."
        numbered = "; ".join(f"({number}) {part}" for number, part in enumerate(parts, start=1))
        return f"Read as {len(parts)} residues: {numbered}."


def _describe_residue(residue: Residue) -> str:
    text = residue.hill
    if residue.charge:
        if len(residue.counts) == 1:
            # Here a digit could have been meant as the count or as the charge.
            symbol, count = residue.counts[0]
            noun = "atom" if count == 1 else "atoms"
            text += f" ({count:f} {SYMBOLS[symbol].lower()} {noun})"
        sign = "+" if residue.charge > 0 else "−"
        text += f" with charge {abs(residue.charge)}{sign}"
    if residue.polymer:
        text = f"a polymer of {text}"
    if residue.multiplier_text:
        text = f"{residue.multiplier_text} × {text}"
    return text
