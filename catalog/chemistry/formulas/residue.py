"""One molecule, ion or polymer of a formula."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal, NamedTuple

ONE = Decimal(1)
DECIMAL_PLACES = 4  # In a count or a multiplier.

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
        if not self.charge:
            return self
        return replace(self, charge=0)

    @property
    def hill(self) -> str:
        """The atoms alone: `C4 O8 Pt`."""
        return format_atoms(self.counts)

    @property
    def charge_text(self) -> str:
        if not self.charge:
            return ""
        sign = "+" if self.charge > 0 else "-"
        if abs(self.charge) == 1:
            return sign
        return f"{abs(self.charge)}{sign}"

    @property
    def multiplier_text(self) -> str:
        return _format_count(self.multiplier) + self.unknown

    @property
    def species(self) -> str:
        """The residue without its multiplier: `C4 O8 Pt 2-`, `(C8 H8)n`."""
        if self.polymer:
            return f"({self._atoms_and_charge})n"
        return self._atoms_and_charge

    @property
    def _atoms_and_charge(self) -> str:
        if self.charge:
            return f"{self.hill} {self.charge_text}"
        return self.hill

    def __str__(self) -> str:
        multiplier = self.multiplier_text
        if multiplier and not self.polymer:
            return f"{multiplier}({self.species})"
        return multiplier + self.species

    @property
    def pieces(self) -> list[FormulaPiece]:
        """The residue in pieces, for setting with real subscripts and superscripts."""
        pieces = []
        for symbol, count in self.counts:
            pieces.append(FormulaPiece(symbol))
            pieces.append(FormulaPiece(_format_count(count), "sub"))
        pieces.append(FormulaPiece(self.charge_text.replace("-", "−"), "sup"))
        if self.polymer or self.multiplier_text:
            pieces = [FormulaPiece(f"{self.multiplier_text}("), *pieces, FormulaPiece(")")]
        if self.polymer:
            pieces.append(FormulaPiece("n", "sub"))
        return [piece for piece in pieces if piece.text]

    @property
    def sort_key(self) -> bytes:
        """Allen's key, in subfields of one length: elements, charge, multipliers and a blank one.

        The dummy symbols file before letters, so all of `C6 H6` comes before `C6 H6 N`.
        """
        subfields = list(self.counts)
        if self.charge:
            sign = self.charge_text[-1]
            subfields.append((sign, Decimal(abs(self.charge))))
        if self.multiplier_text:
            subfields.append((f"#{self.unknown}", self.multiplier))
        if self.polymer:
            subfields.append(("$", ONE))
        key = b"".join(_encode_subfield(symbol, number) for symbol, number in subfields)
        return key + _END_OF_RESIDUE


def sort_in_hill_order(counts: Mapping[str, Decimal]) -> AtomCounts:
    """Return carbon, hydrogen and then the rest by alphabet; with no carbon, all by alphabet."""
    atoms = sorted(counts.items())
    if "C" in counts:
        atoms.sort(key=lambda atom: atom[0] not in ("C", "H"))
    return tuple(atoms)


def build_residue(counts: Mapping[str, int], charge: int = 0) -> Residue:
    """Return the residue that has these numbers of atoms, by symbol."""
    decimals = {symbol: Decimal(count) for symbol, count in counts.items()}
    return Residue(sort_in_hill_order(decimals), charge)


def join_residues(residues: Iterable[Residue]) -> str:
    """Return the formula of these residues, in which those that repeat have a multiplier."""
    written = []
    for residue, count in Counter(residues).items():
        written.append(str(replace(residue, multiplier=Decimal(count))))
    return ", ".join(written)


def format_atoms(counts: Iterable[tuple[str, Decimal]]) -> str:
    return " ".join(symbol + _format_count(count) for symbol, count in counts)


def _format_count(number: Decimal) -> str:
    if number == 1:
        return ""
    return f"{number:.{DECIMAL_PLACES}f}".rstrip("0").rstrip(".")


def _encode_subfield(symbol: str, number: Decimal) -> bytes:
    return symbol.ljust(2).encode() + int(number * 10**DECIMAL_PLACES).to_bytes(5)


_END_OF_RESIDUE = _encode_subfield("", Decimal(0))
