"""Reads the cells of a row that describe a compound."""

import re

from catalog.formats.documents.columns import Column
from catalog.formats.documents.crystal.markup import convert_lines, to_unicode
from catalog.formats.documents.record import DocumentRecord
from catalog.formats.documents.single_compound import add_compound

Cells = list[tuple[Column, str]]

# Tables of structures are drawn from CIFs, and keep their markup in these.
_MARKED_UP = {"title", "authors", "journal", "compound_name", "synonyms", "formula", "sum_formula"}
_AS_IN_JSON = {"qualifier", "classified", "class", "cross_classes", "cas", "inchikey", "smiles"}
# A semicolon with no space after it is part of a name, as in κ²N;κO.
_BETWEEN_SYNONYMS = re.compile(r"; |;(?=[A-Za-z]{3}|[0-9][-,])|\|")


def strip_markup(cells: Cells) -> Cells:
    """Return the cells with CIF's markup converted to Unicode."""
    converted = []
    for column, cell in cells:
        if column.field in ("authors", "synonyms"):  # A line end separates these.
            cell = convert_lines(cell)
        elif column.field in _MARKED_UP:
            cell = to_unicode(cell)
        converted.append((column, cell))
    return converted


def read_compound(record: DocumentRecord, cells: Cells) -> None:
    """Add the compound that the cells describe to the record."""
    names = list(_select_cells(cells, "compound_name").values())
    for cell in _select_cells(cells, "synonyms").values():
        for synonym in _BETWEEN_SYNONYMS.split(cell.replace("\n", "|")):
            names.append(synonym.strip())
    formulas = _select_cells(cells, "formula") | _select_cells(cells, "sum_formula")
    others = {column.field: cell for column, cell in cells if column.field in _AS_IN_JSON}
    add_compound(record, names, formulas, others)


def _select_cells(cells: Cells, field: str) -> dict[str, str]:
    """Return the cells that fill this field, by their headings."""
    return {column.heading: cell for column, cell in cells if column.field == field}
