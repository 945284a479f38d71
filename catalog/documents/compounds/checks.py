"""What an import should warn of in a compound. None of it keeps the record out."""

from collections.abc import Iterator

from catalog.documents.compounds.name_keywords import find_keywords_starting_with, list_names
from catalog.documents.compounds.residues import get_formula_error, read_formula
from catalog.formats.documents.record import CompoundRecord


def find_compound_warnings(compound: CompoundRecord) -> Iterator[str]:
    if formula := read_formula(compound.formula):
        for number in compound.classified:
            if not 0 < number <= len(formula.residues):
                yield f"The formula “{compound.formula}” has no residue {number} to classify."
    elif fault := get_formula_error(compound.formula):
        yield f"The formula “{compound.formula[:80]}” is kept under Formulas to mend: {fault}"
    for keyword in compound.keywords or ():
        found = (
            each
            for name in list_names(compound)
            for each in find_keywords_starting_with(keyword, name)
        )
        if keyword.lower() not in (each.text for each in found):
            yield f"The keyword “{keyword}” is not indexed, as no word of the name ends so."
