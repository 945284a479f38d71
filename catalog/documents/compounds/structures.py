"""What RDKit and OPSIN add to a compound: derived columns, a drawing and a suggested structure."""

from typing import Any

from catalog.chemistry.formulas.comparison import compare_formulas
from catalog.chemistry.structures import names, toolkit
from catalog.documents.compounds.models import Compound
from catalog.documents.compounds.residues import read_formula
from catalog.formats.documents.record import CompoundRecord

STRUCTURE_FIELDS = ("derived_inchikey", "derived_formula", "fingerprint", "molecule", "toolkit")


def compute_structure_values(smiles: str) -> tuple[Any, ...]:
    """Return the values of the `STRUCTURE_FIELDS`, which are empty without RDKit."""
    version = toolkit.get_version() if smiles else ""
    structure = toolkit.read_structure(smiles)
    if structure is None:
        return "", "", None, None, version
    return *structure, version


def draw_compound(compound: Compound | CompoundRecord, *, in_colour: bool = True) -> str:
    """Return the compound's drawing as SVG, or "" if it has no structure or RDKit is missing."""
    return toolkit.draw_svg(compound.smiles, in_colour=in_colour)


def find_inchikey(compound: CompoundRecord) -> str:
    """Return the InChIKey that the compound was given, or else that of its structure."""
    if compound.inchikey:
        return compound.inchikey
    structure = toolkit.read_structure(compound.smiles)
    return structure.inchikey if structure else ""


def suggest_smiles(name: str, typed_formula: str) -> str:
    """Return the structure that OPSIN reads in the name, if it has this formula; or else ""."""
    formula = read_formula(typed_formula)
    if not formula or not names.is_installed():
        return ""
    smiles = names.convert_name(name)
    structure = toolkit.read_structure(smiles)
    derived = read_formula(structure.formula) if structure else None
    if derived and compare_formulas(formula, derived):
        return smiles
    return ""
