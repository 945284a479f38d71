"""Parses a formula, whether spaced as Allen and CIF write it or closed up as in a textbook."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache

from catalog.chemistry.formulas import compositions, labels
from catalog.chemistry.formulas.abbreviations import expand_abbreviations
from catalog.chemistry.formulas.charges import describe_doubt, split_count_and_charge
from catalog.chemistry.formulas.draft import Draft
from catalog.chemistry.formulas.formula import Formula
from catalog.chemistry.formulas.residue import DECIMAL_PLACES, ONE, Residue, sort_in_hill_order
from catalog.chemistry.formulas.spelling import SYMBOLS, BadFormula, normalize_formula
from catalog.chemistry.formulas.stops import replace_dividing_stops
from catalog.limits import DEEPEST_FORMULA

_MOST_RESIDUES = 30
_NUMBER_LIMIT = 1_000_000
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
# Each rewrites the text, in this order, until only atoms, counts, charges and dividers are left.
_PREPARATIONS = (
    labels.remove_labels,
    labels.remove_oxidation_states,
    compositions.remove_percentages,
    compositions.remove_variables,
    compositions.join_mixed_sites,
    compositions.divide_components,
    replace_dividing_stops,
    compositions.convert_fractions,
    expand_abbreviations,
)


@lru_cache(maxsize=4096)
def parse(text: str) -> Formula:
    """Return the formula that the text spells, or raise `BadFormula` to say what is wrong."""
    normalized = normalize_formula(text)
    if not normalized:
        raise BadFormula("The formula is empty.")
    draft = Draft(normalized)
    for prepare in _PREPARATIONS:
        prepare(draft)
    residues = _Parser(draft).read_residues()
    if not residues:
        raise BadFormula("The formula has no atoms.")
    if len(residues) > _MOST_RESIDUES:
        raise BadFormula(f"A formula can have at most {_MOST_RESIDUES} residues.")
    if "Ar" in draft.text and any("Ar" in part.elements and part.has_carbon for part in residues):
        draft.add_doubt("“Ar” is read as argon, not aryl.")
    formula = Formula(tuple(residues), doubts=tuple(draft.doubts))
    if draft.keeps_spelling or draft.is_variable:
        formula = replace(formula, as_typed=" ".join(text.split()))
    if draft.is_variable:
        opened = [_drop_counts(residue, draft.variable_elements) for residue in residues]
        formula = replace(formula, residues=tuple(opened), variable_key=_make_key(normalized))
    return formula


def _drop_counts(residue: Residue, symbols: set[str]) -> Residue:
    """Return the residue with a bare symbol for each element whose count is open."""
    counts = []
    for symbol, count in residue.counts:
        counts.append((symbol, ONE if symbol in symbols else count))
    return replace(residue, counts=tuple(counts))


def _make_key(normalized: str) -> str:
    """Return what is the same in each typesetting of a variable composition."""
    draft = Draft(normalized)
    labels.remove_labels(draft)
    return re.sub(r"[ _^()]", "", draft.text).replace("delta", "δ")


@dataclass
class _Part:
    """The atoms and charge that stand between two dividers."""

    counts: dict[str, Decimal] = field(default_factory=dict)
    # Bracketed ions and polymers, which are residues of their own.
    separate_residues: list[Residue] = field(default_factory=list)
    charge: int = 0

    def add(self, symbol: str, count: Decimal) -> None:
        self.counts[symbol] = _clean_number(self.counts.get(symbol, 0) + count)

    def build_residues(self) -> list[Residue]:
        residues = list(self.separate_residues)
        if self.counts:
            residues.append(Residue(sort_in_hill_order(self.counts), self.charge))
        return residues


class _Parser:
    """A recursive-descent parser of one normalized formula."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.text = draft.text
        self.position = 0
        self.depth = 0

    def read_residues(self, opening: str = "") -> list[Residue]:
        """Read as far as the bracket that closes `opening`, or to the end."""
        residues = self._read_multiplied_part()
        while not (end := self._take(_END)):
            self._take(_DIVIDER)
            residues += self._read_multiplied_part()
        closing = end[1]
        if closing == _CLOSERS.get(opening, ""):
            return residues
        if opening:
            raise BadFormula(f"The bracket “{opening}” is not closed by “{_CLOSERS[opening]}”.")
        raise BadFormula(f"The bracket “{closing}” closes nothing.")

    def _read_multiplied_part(self) -> list[Residue]:
        self._take(_PREFIX)
        match = self._take(_MULTIPLIER)
        if not match:
            raise self._make_syntax_error()
        number, divisor, letter = match.groups("")
        residues = self._read_part().build_residues()
        if not number and not letter:
            return residues
        multiplier = _parse_number(number) / _parse_number(divisor)
        return [_multiply(residue, multiplier, letter.lower()) for residue in residues]

    def _read_part(self) -> _Part:
        part = _Part()
        while not part.charge:
            if atom := self._take(_ATOM):
                self._add_atom(part, atom)
                continue
            if self._take(_BOND):
                continue
            if part.counts:
                part.charge = self._read_charge()
                if part.charge:
                    break
            opening = self._take(_OPENING)
            if not opening:
                break
            self._add_group(part, opening[1])
        return part

    def _add_atom(self, part: _Part, atom: re.Match[str]) -> None:
        symbol, subscript_mark, digits = atom.groups("")
        if symbol not in SYMBOLS:
            raise _make_symbol_error(symbol, self.text[: atom.start(1)])
        # A series of compositions may run down to none of an element: Li1.0Al0.0Ti2.0(PO4)3.
        if digits and float(digits) == 0 and re.search(r"[A-Za-z)_][0-9]+\.[0-9]", self.text):
            self.draft.add_doubt(f"“{symbol}{digits}” is read as no {SYMBOLS[symbol].lower()}.")
            return
        if digits and (float(digits) == 0 or re.match("0[0-9]", digits)):
            raise BadFormula(f"“{symbol}{digits}” has a zero for a count. Is it the letter O?")
        if digits and not subscript_mark:
            sign = self._read_final_sign()
            if sign:
                digits, charge_digits = split_count_and_charge(part.counts, symbol, digits, sign)
                part.charge = _parse_charge(charge_digits, sign)
                if doubt := describe_doubt(part.counts, symbol, digits, charge_digits, sign):
                    self.draft.add_doubt(doubt)
        part.add(symbol, _parse_number(digits))

    def _add_group(self, part: _Part, opening: str) -> None:
        """Read a bracketed group and the count or charge after it, and add them to the part."""
        is_first = not part.counts and not part.separate_residues
        inside = self._read_inside_brackets(opening)
        suffix = self._take(_AFTER_GROUP)
        assert suffix  # The pattern matches the empty string too.
        subscript_mark, digits, repeat_letter = suffix.groups("")

        # The digit is the charge in [Fe(CN)6]4-, but not in Fe(OH)2+.
        is_whole_ion = is_first or opening == "["
        has_both = opening == "(" and re.fullmatch("[2-9][2-9]", digits)  # Fe(CN)63-
        if (is_whole_ion or has_both) and digits.isdigit() and not subscript_mark:
            sign = self._read_final_sign()
            if sign and has_both:
                digits, charge_digits = digits[0], digits[1]
                part.charge = _parse_charge(charge_digits, sign)
                self.draft.add_doubt(describe_doubt({}, ")", digits, charge_digits, sign))
            elif sign:
                part.charge = _parse_charge(digits, sign)
                digits = ""

        count = _parse_number(digits)
        is_only_atoms = inside == [Residue(inside[0].counts)]
        if repeat_letter:
            for residue in inside:
                part.separate_residues.append(replace(residue, polymer=True))
        elif not is_only_atoms or (is_first and self._is_at_end_of_residue()):
            for residue in inside:
                part.separate_residues.append(_multiply(residue, count))
        else:
            for symbol, atoms in inside[0].counts:
                part.add(symbol, atoms * count)
        if part.charge and not part.counts:
            self.position -= 1
            raise self._make_syntax_error()

    def _read_inside_brackets(self, opening: str) -> list[Residue]:
        self.depth += 1
        if self.depth > DEEPEST_FORMULA:
            raise BadFormula(f"Brackets can be at most {DEEPEST_FORMULA} deep.")
        residues = self.read_residues(opening)
        self.depth -= 1
        if not residues:
            raise BadFormula("A bracket holds no atoms.")
        return residues

    def _is_at_end_of_residue(self) -> bool:
        """Return whether an uncharged residue, one of several, ends here: `C60, (C6 H6)2`."""
        if self.depth or self.text[self.position - 1] in "+-":
            return False
        next_character = self.text[self.position :].lstrip()[:1]
        return next_character in ("", ",", "·") and bool(_DIVIDER.search(self.text))

    def _read_final_sign(self) -> str:
        if _BOND.match(self.text, self.position):
            return ""
        match = self._take(_FINAL_SIGN)
        return match[1] if match else ""

    def _read_charge(self) -> int:
        """Read a charge written as 2+, +2 or ++. Return 0 if there is none."""
        match = self._take(_CHARGE) or self._take(_BRACKETED_CHARGE)
        if not match:
            return 0
        before, signs, after = match.groups("")
        digits = before or after
        if (before and after) or (digits and len(signs) > 1):
            raise BadFormula(f"“{match[0].strip()}” is not a charge. Write one such as 2+.")
        return _parse_charge(digits or str(len(signs)), signs[0])

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Match the pattern at the current position, and move past the match."""
        match = pattern.match(self.text, self.position)
        if match:
            self.position = match.end()
        return match

    def _make_syntax_error(self) -> BadFormula:
        before = self.text[: self.position].strip()[-20:].replace("_", "")
        place = f"after “{before}”" if before else "at the start"
        rest = self.text[self.position :].strip()
        if word := re.match(r"[^\W\d_]+", rest):
            return _make_symbol_error(word[0], before)
        if not rest:
            return BadFormula(f"An element is missing {place}.")
        unreadable = rest.split()[0][:20]
        return BadFormula(f"“{unreadable}” cannot be read {place}.")


def _make_symbol_error(symbol: str, text_before: str) -> BadFormula:
    message = f"“{symbol}” is not the symbol of an element."
    for guess in (symbol.capitalize(), text_before[-1:] + symbol.lower()):
        if guess in SYMBOLS:
            return BadFormula(f"{message} Capitals matter: is it “{guess}”?")
    return BadFormula(message)


def _multiply(residue: Residue, multiplier: Decimal, unknown: str = "") -> Residue:
    if unknown and residue.unknown:
        raise BadFormula(f"A residue has two unknown multipliers, {unknown} and {residue.unknown}.")
    product = _clean_number(residue.multiplier * multiplier)
    return replace(residue, multiplier=product, unknown=unknown or residue.unknown)


def _parse_charge(digits: str, sign: str) -> int:
    size = int(_parse_number(digits))
    return size if sign == "+" else -size


@lru_cache(maxsize=1024)
def _parse_number(digits: str) -> Decimal:
    """Return the number that the digits spell, or 1 if there are none."""
    if not digits:
        return ONE
    return _clean_number(Decimal(digits))


def _clean_number(number: Decimal) -> Decimal:
    """Return the number rounded, or raise `BadFormula` if it is 0 or too large."""
    if number >= _NUMBER_LIMIT:
        raise BadFormula(f"A number in a formula must be less than {_NUMBER_LIMIT:,}.")
    if number % 1:
        number = round(number, DECIMAL_PLACES).normalize()
    if number == 0:
        raise BadFormula("A count, charge or multiplier cannot be 0.")
    return number
