"""Records with one title, or from one paper, are different documents if their compounds differ."""

from typing import Any, NamedTuple

from catalog import words
from catalog.chemistry.formulas import BadFormula, parse
from catalog.formats.documents.record import CompoundRecord, DocumentRecord
from catalog.formats.tables import column_key

# Notes that hold another collection's number for the compound or structure.
_NUMBER_LABELS = {"id", "compoundid", "databasecode", "datablock", "codid", "refcode", "cid"}
_NUMBER_LABELS |= {"cas", "casno", "casnumber", "casrn", "casregistrynumber", "registrynumber"}


class _Marks(NamedTuple):
    name: str
    formula: str


def have_different_compounds(one: DocumentRecord, other: DocumentRecord) -> bool:
    """Whether their numbers differ, or they share no compound. What either omits is no sign."""
    if not (one.compounds and other.compounds):
        return False
    mine, theirs = _numbers(one.extra), _numbers(other.extra)
    shared = mine.keys() & theirs.keys()
    if any(mine[label] != theirs[label] for label in shared):
        return True
    # Under one number, another name is a correction.
    known = [_marks(compound, named=not shared) for compound in other.compounds]
    given = (_marks(compound, named=not shared) for compound in one.compounds)
    return not any(_agree(marks, others) for marks in given for others in known)


def _numbers(notes: dict[str, Any]) -> dict[str, str]:
    keyed = ((column_key(label), str(note)) for label, note in notes.items())
    return {label: note for label, note in keyed if label in _NUMBER_LABELS}


def _marks(compound: CompoundRecord, named: bool) -> _Marks:
    try:
        formula = parse(compound.formula).search_key
    except BadFormula:
        formula = compound.formula
    return _Marks(words.match_key(compound.name) if named else "", formula)


def _agree(one: _Marks, other: _Marks) -> bool:
    return all(a == b for a, b in zip(one, other, strict=True) if a and b)
