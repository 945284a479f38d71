"""What an import should warn of in a compound. None of it keeps the record out."""

from collections.abc import Iterator

from catalog.documents.compounds.name_keywords import beginning_with, names_of
from catalog.documents.compounds.residues import fault_in, read_formula
from catalog.formats.documents.record import CompoundRecord


def doubts_about(compound: CompoundRecord) -> Iterator[str]:
    if formula := read_formula(compound.formula):
        for number in compound.classified:
            if not 0 < number <= len(formula.residues):
                yield f"The formula “{compound.formula}” has no residue {number} to classify."
    elif fault := fault_in(compound.formula):
        yield f"The formula “{compound.formula[:80]}” is kept under Formulas to mend: {fault}"
    for keyword in compound.keywords or ():
        found = (each for name in names_of(compound) for each in beginning_with(keyword, name))
        if keyword.lower() not in (each.text for each in found):
            yield f"The keyword “{keyword}” is not indexed, as no word of the name ends so."
