"""Adds the one compound that a row of a spreadsheet, or a block of a CIF, describes."""

from typing import Any

from catalog.chemistry.formulas import BadFormula, parse
from catalog.formats.documents.compounds import IDENTIFIERS, read_compound
from catalog.formats.documents.record import CompoundRecord, DocumentRecord
from catalog.formats.tables import has_content

_FILLERS = {"n/a", "none", "unknown", "not available"}


def add_compound(
    record: DocumentRecord, names: list[str], formulas: dict[str, str], others: dict[str, Any]
) -> None:
    """Add a compound with the first name, and the first formula that can be read.

    The other names are its synonyms, and the other formulas are kept as notes, by their labels.
    `others` has keys of JSON Lines.
    """
    name, *synonyms = _list_distinct_names(names) or [""]
    formulas = {label: text for label, text in formulas.items() if _is_meaningful(text)}
    formula = _choose_formula(list(formulas.values()))
    for label, text in formulas.items():
        if text != formula:
            record.extra[label] = text
    others = {key: value for key, value in others.items() if not _is_filler(key, value)}
    compound = read_compound(others | {"name": name, "synonyms": synonyms, "formula": formula})
    if compound != CompoundRecord():
        record.compounds.append(compound)
        record.title = record.title or compound.name or compound.formula
        record.title = record.title or compound.cas or compound.inchikey or compound.smiles


def _is_filler(key: str, value: Any) -> bool:
    return key in IDENTIFIERS and not _is_meaningful(value)


def _list_distinct_names(names: list[str]) -> list[str]:
    """Return the first spelling of each name, whatever its case."""
    spellings: dict[str, str] = {}
    for name in names:
        if _is_meaningful(name):
            spellings.setdefault(name.casefold(), name)
    return list(spellings.values())


def _is_meaningful(text: str) -> bool:
    return has_content([text]) and text.lower() not in _FILLERS


def _choose_formula(formulas: list[str]) -> str:
    """Return the first formula that can be read, or else the first, for someone to fix."""
    if not formulas:
        return ""
    if len(formulas) == 1:
        return formulas[0]
    for formula in formulas:
        try:
            parse(formula)
        except BadFormula:
            continue
        return formula
    return formulas[0]
