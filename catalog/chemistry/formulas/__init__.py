"""Molecular formulas as residues, after Allen 1979: read, put in Hill order, sorted and shown."""

from catalog.chemistry.formulas.classification import BUILT_IN, get_default_classified
from catalog.chemistry.formulas.formula import Formula
from catalog.chemistry.formulas.parser import parse
from catalog.chemistry.formulas.residue import FormulaPiece, Residue, format_atoms
from catalog.chemistry.formulas.spelling import SYMBOLS, BadFormula

__all__ = [
    "BUILT_IN",
    "SYMBOLS",
    "BadFormula",
    "Formula",
    "FormulaPiece",
    "Residue",
    "format_atoms",
    "get_default_classified",
    "parse",
]
