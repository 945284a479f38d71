"""Reading a formula: spaced as Allen and CIF write it, or closed up as in a textbook."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache

from catalog.chemistry.formulas.charges import split_count_and_charge
from catalog.chemistry.formulas.formula import Formula
from catalog.chemistry.formulas.residue import DECIMAL_PLACES, ONE, Residue, sort_in_hill_order
from catalog.chemistry.formulas.spelling import SYMBOLS, BadFormula, normalize_formula
from catalog.limits import DEEPEST_FORMULA

_MOST_RESIDUES = 30
_LARGEST = 1_000_000
_CLOSERS = {"(": ")", "[": "]", "{": "}"}

_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_ATOM = re.compile(rf" ?([A-Z][a-z]*)(_?)({_NUMBER})?")
_OPENING = re.compile(r" ?([(\[{])")
_AFTER_GROUP = re.compile(rf"(_?)(?:({_NUMBER})|([nmxy∞])(?![a-z]))?")
_MULTIPLIER = re.compile(
    rf" ?(?:({_NUMBER})(?:/([1-9][0-9]*))?)? ?([nmxyz]|X(?=[A-Z(]))? ?(?=[A-Z(\[{{])"
)
_SIGN = r"(\++|-+)"
_CHARGE = re.compile(rf"(?: ?\^| )?([0-9]*){_SIGN}(?:([0-9]+)(?![0-9.]*[A-Z(\[]))?")
_BRACKETED_CHARGE = re.compile(rf" ?\(([0-9]*){_SIGN}([0-9]*)\)")
_FINAL_SIGN = re.compile(r"([+-])(?![-+0-9])")
_DIVIDER = re.compile(r" ?[,·] ?")
_BOND = re.compile(r" ?[=≡#@] ?(?=[A-Z(\[])|-(?=[A-Z(\[][^+]*$)")
# Says how a group is joined, and adds no atom: t-C4H9, 1-C10H7, η5-C5H5.
_PREFIX = re.compile(
    r" ?(?:[0-9]|[nistcomp]|iso|sec|tert|cis|trans|cyclo|(?:mu|eta|[μηκ])[0-9]?)-(?=[A-Z(])"
)
_END = re.compile(r" ?([)\]}]|$)")


@lru_cache(maxsize=4096)
def parse(text: str) -> Formula:
    """Raises `BadFormula`, naming the wrong symbol or the place."""
    if not (written := normalize_formula(text)):
        raise BadFormula("The formula is empty.")
    residues = _Reader(written).residues()
    if len(residues) > _MOST_RESIDUES:
        raise BadFormula(f"A formula can have at most {_MOST_RESIDUES} residues.")
    return Formula(tuple(residues))


@dataclass
class _Part:
    """What stands between two dividers."""

    counts: dict[str, Decimal] = field(default_factory=dict)
    # Bracketed ions and polymers, which are residues of their own.
    apart: list[Residue] = field(default_factory=list)
    charge: int = 0

    def add(self, symbol: str, count: Decimal) -> None:
        self.counts[symbol] = _checked(self.counts.get(symbol, 0) + count)

    def residues(self) -> list[Residue]:
        own = [Residue(sort_in_hill_order(self.counts), self.charge)] if self.counts else []
        return self.apart + own


class _Reader:
    def __init__(self, text: str) -> None:
        self.text = text
        self.position = 0
        self.depth = 0

    def residues(self, opening: str = "") -> list[Residue]:
        """As far as the bracket that closes `opening`, or the end."""
        found = self._multiplied()
        while not (end := self._take(_END)):
            self._take(_DIVIDER)
            found += self._multiplied()
        if end[1] == _CLOSERS.get(opening, ""):
            return found
        if opening:
            raise BadFormula(f"The bracket “{opening}” is not closed by “{_CLOSERS[opening]}”.")
        raise BadFormula(f"The bracket “{end[1]}” closes nothing.")

    def _multiplied(self) -> list[Residue]:
        self._take(_PREFIX)
        if not (found := self._take(_MULTIPLIER)):
            raise self._unreadable()
        number, divisor, letter = found.groups("")
        residues = self._part().residues()
        if not (number or letter):
            return residues
        multiplier = _number(number) / _number(divisor)
        return [_times(residue, multiplier, letter.lower()) for residue in residues]

    def _part(self) -> _Part:
        part = _Part()
        while not part.charge:
            if atom := self._take(_ATOM):
                self._add_atom(part, atom)
            elif self._take(_BOND):
                continue
            elif part.counts and (charge := self._charge()):
                part.charge = charge
            elif opening := self._take(_OPENING):
                self._add_group(part, opening[1])
            else:
                break
        return part

    def _add_atom(self, part: _Part, atom: re.Match[str]) -> None:
        symbol, lowered, digits = atom.groups("")
        if symbol not in SYMBOLS:
            raise _wrong_symbol(symbol, self.text[: atom.start(1)])
        if digits and (not float(digits) or re.match("0[0-9]", digits)):
            raise BadFormula(f"“{symbol}{digits}” has a zero for a count. Is it the letter O?")
        if digits and not lowered and (sign := self._final_sign()):
            digits, size = split_count_and_charge(part.counts, symbol, digits, sign)
            part.charge = _signed(size, sign)
        part.add(symbol, _number(digits))

    def _add_group(self, part: _Part, opening: str) -> None:
        is_first = not (part.counts or part.apart)
        self.depth += 1
        if self.depth > DEEPEST_FORMULA:
            raise BadFormula(f"Brackets can be at most {DEEPEST_FORMULA} deep.")
        inside = self.residues(opening)
        self.depth -= 1
        after = self._take(_AFTER_GROUP)
        lowered, digits, letter = after.groups("") if after else ("", "", "")
        is_whole = is_first or opening == "["
        if is_whole and digits.isdigit() and not lowered and (sign := self._final_sign()):
            digits, part.charge = "", _signed(digits, sign)  # [Fe(CN)6]4-, but not Fe(OH)2+.
        count = _number(digits)
        if letter:
            part.apart += [replace(residue, polymer=True) for residue in inside]
        elif len(inside) > 1 or inside[0] != Residue(inside[0].counts) or self._is_lone(is_first):
            part.apart += [_times(residue, count) for residue in inside]
        else:
            for symbol, atoms in inside[0].counts:
                part.add(symbol, atoms * count)
        if part.charge and not part.counts:
            self.position -= 1
            raise self._unreadable()

    def _is_lone(self, is_first: bool) -> bool:
        """Whether the group is all of one residue among others, as in `C60, (C6 H6)2`."""
        if not is_first or self.depth or self.text[self.position - 1] in "+-":
            return False
        ends = self.text[self.position :].lstrip()[:1] in ("", ",", "·")
        return ends and bool(_DIVIDER.search(self.text))

    def _final_sign(self) -> str:
        found = None if _BOND.match(self.text, self.position) else self._take(_FINAL_SIGN)
        return found[1] if found else ""

    def _charge(self) -> int:
        if not (found := self._take(_CHARGE) or self._take(_BRACKETED_CHARGE)):
            return 0
        before, signs, after = found.groups("")
        if bool(before) + bool(after) + (len(signs) > 1) > 1:
            raise BadFormula(f"“{found[0].strip()}” is not a charge. Write one such as 2+.")
        return _signed(before or after or str(len(signs)), signs[0])

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.position):
            self.position = found.end()
        return found

    def _unreadable(self) -> BadFormula:
        before = self.text[: self.position].strip()[-20:].replace("_", "")
        place = f"after “{before}”" if before else "at the start"
        rest = self.text[self.position :].strip()
        if word := re.match(r"[^\W\d_]+", rest):
            return _wrong_symbol(word[0], before)
        if not rest:
            return BadFormula(f"An element is missing {place}.")
        return BadFormula(f"“{rest.split()[0][:20]}” cannot be read {place}.")


def _wrong_symbol(wrong: str, before: str) -> BadFormula:
    message = f"“{wrong}” is not the symbol of an element."
    for meant in (wrong.capitalize(), before[-1:] + wrong.lower()):
        if meant in SYMBOLS:
            return BadFormula(f"{message} Capitals matter: is it “{meant}”?")
    return BadFormula(message)


def _times(residue: Residue, multiplier: Decimal, unknown: str = "") -> Residue:
    if unknown and residue.unknown:
        raise BadFormula(f"A residue has two unknown multipliers, {unknown} and {residue.unknown}.")
    product = _checked(residue.multiplier * multiplier)
    return replace(residue, multiplier=product, unknown=unknown or residue.unknown)


def _signed(size: str, sign: str) -> int:
    return int(_number(size)) * (1 if sign == "+" else -1)


@lru_cache(maxsize=1024)
def _number(digits: str) -> Decimal:
    return _checked(Decimal(digits)) if digits else ONE


def _checked(number: Decimal) -> Decimal:
    if number >= _LARGEST:
        raise BadFormula(f"A number in a formula must be less than {_LARGEST:,}.")
    if number % 1:
        number = round(number, DECIMAL_PLACES).normalize()
    if not number:
        raise BadFormula("A count, charge or multiplier cannot be 0.")
    return number
