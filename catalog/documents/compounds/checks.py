"""Finds what an import or the form should warn of in a compound."""

from collections.abc import Iterator

from catalog.chemistry import identifiers
from catalog.chemistry.formulas.comparison import compare_formulas
from catalog.chemistry.structures import toolkit
from catalog.documents.compounds.models import Compound
from catalog.documents.compounds.name_keywords import find_keyword, list_names
from catalog.documents.compounds.residues import get_formula_error, has_residue, read_formula
from catalog.formats.documents.record import CompoundRecord


def find_compound_warnings(compound: CompoundRecord) -> Iterator[str]:
    """Yield the warnings for an import's summary. None of them keeps the record out."""
    if formula := read_formula(compound.formula):
        for number in compound.classified:
            if not has_residue(formula, number):
                yield f"The formula “{compound.formula}” has no residue {number} to classify."
        if formula.doubts:
            doubts = " ".join(formula.doubts)
            yield f"Check the formula “{compound.formula}”. {doubts} {formula.reading}"
    elif error := get_formula_error(compound.formula):
        yield f"The formula “{compound.formula[:80]}” is kept under Formulas to fix: {error}"

    for keyword in compound.keywords or ():
        if not any(find_keyword(keyword, name) for name in list_names(compound)):
            yield f"The keyword “{keyword}” is not indexed, as no word of the name ends so."

    for error in find_identifier_errors(compound).values():
        yield f"{error} It is kept as given."
    yield from find_structure_warnings(compound)


def find_identifier_errors(compound: Compound | CompoundRecord) -> dict[str, str]:
    """Return what is wrong with the CAS number, the InChIKey and the SMILES, by field."""
    errors = {
        "cas": identifiers.get_cas_error(compound.cas),
        "inchikey": identifiers.get_inchikey_error(compound.inchikey),
        "smiles": identifiers.get_smiles_error(compound.smiles),
    }
    return {name: error for name, error in errors.items() if error}


def find_structure_warnings(compound: Compound | CompoundRecord) -> Iterator[str]:
    """Yield where RDKit, if it is installed, disagrees with what the compound was given."""
    smiles = compound.smiles
    if not smiles or identifiers.get_smiles_error(smiles) or not toolkit.is_installed():
        return
    structure = toolkit.read_structure(smiles)
    if structure is None:
        yield f"The SMILES “{smiles[:80]}” is no possible molecule, so it is not drawn or matched."
        return
    typed = read_formula(compound.formula)
    derived = read_formula(structure.formula)
    if typed and derived and compare_formulas(typed, derived) is False:
        yield f"The formula “{compound.formula}” differs from the structure’s, {derived}."
    if compound.inchikey and structure.inchikey not in ("", compound.inchikey):
        given = compound.inchikey
        yield f"The InChIKey {given} differs from the structure’s, {structure.inchikey}."
