"""Finds what an import should warn of in a compound. None of it keeps the record out."""

from collections.abc import Iterator

from catalog.documents.compounds.name_keywords import find_keyword, list_names
from catalog.documents.compounds.residues import get_formula_error, has_residue, read_formula
from catalog.formats.documents.record import CompoundRecord


def find_compound_warnings(compound: CompoundRecord) -> Iterator[str]:
    if formula := read_formula(compound.formula):
        for number in compound.classified:
            if not has_residue(formula, number):
                yield f"The formula “{compound.formula}” has no residue {number} to classify."
    elif error := get_formula_error(compound.formula):
        yield f"The formula “{compound.formula[:80]}” is kept under Formulas to fix: {error}"

    for keyword in compound.keywords or ():
        if not any(find_keyword(keyword, name) for name in list_names(compound)):
            yield f"The keyword “{keyword}” is not indexed, as no word of the name ends so."
