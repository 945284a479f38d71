"""Formulas with real subscripts, in characters that take one cell each."""

from collections.abc import Iterable

from catalog.chemistry.formulas import Formula, FormulaPiece

_COUNTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_LEVELS = {
    "": {},
    "sub": _COUNTS | str.maketrans("n", "ₙ"),
    "sup": str.maketrans("0123456789+−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"),
}


def join_formula_pieces(pieces: Iterable[FormulaPiece]) -> str:
    return "".join(text.translate(_LEVELS[level]) for text, level in pieces)


def format_formula(formula: Formula, is_typeset: bool) -> str:
    """Return the formula with subscripts for a PDF, or else as plain text."""
    if is_typeset:
        return join_formula_pieces(formula.pieces)
    return str(formula)


def subscript_counts(atoms: str) -> str:
    """Turn the digits into subscripts, in symbols and counts alone such as `C10 H18`."""
    return atoms.translate(_COUNTS)
