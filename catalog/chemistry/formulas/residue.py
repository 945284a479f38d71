"""One molecule, ion or polymer of a formula."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal, NamedTuple

ONE = Decimal(1)
DECIMAL_PLACES = 4  # Of decimals, in a count or a multiplier.

AtomCounts = tuple[tuple[str, Decimal], ...]


class FormulaPiece(NamedTuple):
    text: str
    level: Literal["", "sub", "sup"] = ""  # Also the name of the HTML element that sets it.


@dataclass(frozen=True, slots=True)
class Residue:
    counts: AtomCounts  # Symbol and number of atoms, in Hill order.
    charge: int = 0
    multiplier: Decimal = ONE
    unknown: str = ""  # The letter of a multiplier such as x or 2n.
    polymer: bool = False

    @property
    def elements(self) -> tuple[str, ...]:
        return tuple(symbol for symbol, _ in self.counts)

    @property
    def has_carbon(self) -> bool:
        return self.counts[0][0] == "C"

    @property
    def uncharged(self) -> "Residue":
        return replace(self, charge=0) if self.charge else self

    @property
    def hill(self) -> str:
        """The atoms alone: `C4 O8 Pt`."""
        return format_atoms(self.counts)

    @property
    def charge_text(self) -> str:
        size = abs(self.charge)
        return f"{size if size > 1 else ''}{'+' if self.charge > 0 else '-'}" if size else ""

    @property
    def multiplier_text(self) -> str:
        return _unless_one(self.multiplier) + self.unknown

    @property
    def species(self) -> str:
        """What it is, however much of it there is: `C4 O8 Pt 2-`, `(C8 H8)n`."""
        return f"({self._ion})n" if self.polymer else self._ion

    @property
    def _ion(self) -> str:
        return f"{self.hill} {self.charge_text}" if self.charge else self.hill

    def __str__(self) -> str:
        before = self.multiplier_text
        return f"{before}({self._ion})" if before and not self.polymer else before + self.species

    @property
    def pieces(self) -> list[FormulaPiece]:
        pieces = []
        for symbol, count in self.counts:
            pieces += [FormulaPiece(symbol), FormulaPiece(_unless_one(count), "sub")]
        pieces.append(FormulaPiece(self.charge_text.replace("-", "−"), "sup"))
        if self.polymer or self.multiplier_text:
            after = FormulaPiece("n" if self.polymer else "", "sub")
            pieces = [FormulaPiece(f"{self.multiplier_text}("), *pieces, FormulaPiece(")"), after]
        return [piece for piece in pieces if piece.text]

    @property
    def sort_key(self) -> bytes:
        """Allen's subfields of one length: elements, charge, multipliers, then a blank one.

        The dummy symbols file before letters, so all of `C6 H6` comes before `C6 H6 N`.
        """
        fields = list(self.counts)
        if self.charge:
            fields.append((self.charge_text[-1], Decimal(abs(self.charge))))
        if self.multiplier_text:
            fields.append((f"#{self.unknown}", self.multiplier))
        if self.polymer:
            fields.append(("$", ONE))
        return b"".join(_subfield(*field) for field in fields) + _END_OF_RESIDUE


def sort_in_hill_order(counts: Mapping[str, Decimal]) -> AtomCounts:
    """Carbon, hydrogen, then the alphabet; the alphabet alone where there is no carbon."""
    first = ("C", "H") if "C" in counts else ()
    return tuple(sorted(counts.items(), key=lambda each: (each[0] not in first, each[0])))


def format_atoms(counts: Iterable[tuple[str, Decimal]]) -> str:
    return " ".join(symbol + _unless_one(count) for symbol, count in counts)


def _unless_one(number: Decimal) -> str:
    return "" if number == 1 else f"{number:.{DECIMAL_PLACES}f}".rstrip("0").rstrip(".")


def _subfield(symbol: str, number: Decimal) -> bytes:
    return symbol.ljust(2).encode() + int(number * 10**DECIMAL_PLACES).to_bytes(5)


_END_OF_RESIDUE = _subfield("", Decimal(0))
