"""A row of a spreadsheet, or a block of a CIF, that describes one compound."""

from typing import Any

from catalog.chemistry.formulas import BadFormula, parse
from catalog.formats.documents.compounds import read_compound
from catalog.formats.documents.record import CompoundRecord, DocumentRecord
from catalog.formats.tables import has_content

_FILLERS = {"n/a", "none", "unknown", "not available"}


def add_compound(
    record: DocumentRecord, names: list[str], formulas: dict[str, str], others: dict[str, Any]
) -> None:
    """The first name is its name, and the first formula that can be read is its formula.

    The other formulas are kept as notes, by their labels. `others` has keys of JSON Lines.
    """
    spellings = {name.casefold(): name for name in reversed(names) if _says_something(name)}
    name, *synonyms = [each for each in dict.fromkeys(names) if each in spellings.values()] or [""]
    given = {label: text for label, text in formulas.items() if _says_something(text)}
    formula = _best(list(given.values()))
    record.extra |= {label: text for label, text in given.items() if text != formula}
    compound = read_compound(others | {"name": name, "synonyms": synonyms, "formula": formula})
    if compound != CompoundRecord():
        record.compounds.append(compound)
        record.title = record.title or compound.name or compound.formula


def _says_something(text: str) -> bool:
    return has_content([text]) and text.lower() not in _FILLERS


def _best(formulas: list[str]) -> str:
    """With none that can be read, the first is kept for mending."""
    for formula in formulas if len(formulas) > 1 else ():
        try:
            parse(formula)
        except BadFormula:
            continue
        return formula
    return formulas[0] if formulas else ""
