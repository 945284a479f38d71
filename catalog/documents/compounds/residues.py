"""Reads a compound's stored formula, and says which of its residues are classified."""

from collections.abc import Iterable

from catalog.chemistry.formulas import Formula, get_default_classified, parse
from catalog.errors import Refusal


def read_formula(text: str) -> Formula | None:
    """Return the parsed formula, or None if the text is empty or cannot be read."""
    if not text:
        return None
    try:
        return parse(text)
    except Refusal:
        return None


def get_formula_error(text: str) -> str:
    """Return why the formula cannot be read, or "" if it can or is empty."""
    if not text:
        return ""
    try:
        parse(text)
    except Refusal as refusal:
        return str(refusal)
    return ""


def has_residue(formula: Formula, number: int) -> bool:
    return 1 <= number <= len(formula.residues)


def get_classified_residues(
    formula: Formula, chosen: Iterable[int], solvents: Iterable[str]
) -> list[int]:
    """Return the chosen residue numbers that the formula has, or else the default ones.

    They are counted from 1, and there is always at least one.
    """
    numbers = [number for number in chosen if has_residue(formula, number)]
    return numbers or get_default_classified(formula, solvents)
