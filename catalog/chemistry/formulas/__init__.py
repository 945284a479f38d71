"""Molecular formulas as residues, after Allen 1979: read, put in Hill order, sorted and shown."""

from catalog.chemistry.formulas.classifying import BUILT_IN, default_classified
from catalog.chemistry.formulas.formula import Formula
from catalog.chemistry.formulas.parsing import parse
from catalog.chemistry.formulas.residue import Piece, Residue, atoms_text
from catalog.chemistry.formulas.spelling import SYMBOLS, BadFormula

__all__ = [
    "BUILT_IN",
    "SYMBOLS",
    "BadFormula",
    "Formula",
    "Piece",
    "Residue",
    "atoms_text",
    "default_classified",
    "parse",
]
