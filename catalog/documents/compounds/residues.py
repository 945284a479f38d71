"""A compound's formula as it is read, and which of its residues are classified."""

from collections.abc import Iterable

from catalog.chemistry.formulas import Formula, get_default_classified, parse
from catalog.errors import Refusal


def read_formula(text: str) -> Formula | None:
    """None where there is no formula, or one that cannot be read."""
    return _reading(text)[0]


def get_formula_error(text: str) -> str:
    return _reading(text)[1]


def get_classified_residues(
    formula: Formula, chosen: Iterable[int], solvents: Iterable[str]
) -> list[int]:
    """Counted from 1, and never none."""
    possible = [number for number in chosen if 0 < number <= len(formula.residues)]
    return possible or get_default_classified(formula, solvents)


def _reading(text: str) -> tuple[Formula | None, str]:
    try:
        return parse(text) if text else None, ""
    except Refusal as refusal:
        return None, str(refusal)
