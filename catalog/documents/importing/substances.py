"""Tells records apart by their compounds, where they have one title or come from one paper."""

from typing import Any, NamedTuple

from catalog import words
from catalog.chemistry.formulas import BadFormula, parse
from catalog.documents.compounds.structures import find_inchikey
from catalog.formats.documents.record import CompoundRecord, DocumentRecord
from catalog.formats.tables import column_key

# Notes that hold another collection's number for the compound or structure.
_NUMBER_LABELS = {"id", "compoundid", "databasecode", "datablock", "codid", "refcode", "cid"}
_NUMBER_LABELS |= {"cas", "casno", "casnumber", "casrn", "casregistrynumber", "registrynumber"}
_NUMBER_LABELS |= {"molfile", "molfileheading", "pubchemcompoundcid", "chebiid", "chemblid"}


class _CompoundKey(NamedTuple):
    name: str
    formula: str
    cas: str
    smiles: str
    qualifier: str
    inchikey: str

    def may_be(self, other: "_CompoundKey") -> bool:
        if self.inchikey and other.inchikey:  # One compound, whatever its names.
            pairs = [(self.inchikey, other.inchikey), (self.qualifier, other.qualifier)]
        elif self.cas and self.cas == other.cas:
            pairs = [(self.formula, other.formula), (self.smiles, other.smiles)]
        else:
            pairs = [(self.name, other.name), (self.formula, other.formula)]
            pairs += [(self.cas, other.cas), (self.smiles, other.smiles)]
        return not any(mine and theirs and mine != theirs for mine, theirs in pairs)


def have_different_compounds(one: DocumentRecord, other: DocumentRecord) -> bool:
    """Return whether the records' compound numbers differ, or they share no compound.

    A value that either record omits is not a difference.
    """
    if not (one.compounds and other.compounds):
        return False
    numbers = _find_numbers(one.extra)
    other_numbers = _find_numbers(other.extra)
    shared_labels = numbers.keys() & other_numbers.keys()
    if any(numbers[label] != other_numbers[label] for label in shared_labels):
        return True

    # Under one number, another name is a correction.
    with_name = not shared_labels
    other_keys = [_make_key(compound, with_name) for compound in other.compounds]
    for compound in one.compounds:
        key = _make_key(compound, with_name)
        if any(key.may_be(other_key) for other_key in other_keys):
            return False
    return True


def _find_numbers(notes: dict[str, Any]) -> dict[str, str]:
    numbers = {}
    for label, note in notes.items():
        label_key = column_key(label)
        if label_key in _NUMBER_LABELS:
            numbers[label_key] = str(note)
    return numbers


def _make_key(compound: CompoundRecord, with_name: bool) -> _CompoundKey:
    try:
        formula = parse(compound.formula).search_key
    except BadFormula:
        formula = compound.formula
    name = words.match_key(compound.name) if with_name else ""
    return _CompoundKey(
        name, formula, compound.cas, compound.smiles, compound.qualifier, find_inchikey(compound)
    )
