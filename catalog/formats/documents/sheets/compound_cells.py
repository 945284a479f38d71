"""The cells of a row that describe a compound."""

import re

from catalog.formats.documents.columns import Column
from catalog.formats.documents.crystal.markup import to_unicode
from catalog.formats.documents.record import DocumentRecord
from catalog.formats.documents.single_compound import add_compound

Cells = list[tuple[Column, str]]

# Tables of structures are drawn from CIFs, and keep their markup in these.
_MARKED_UP = {"title", "authors", "journal", "compound_name", "synonyms", "formula", "sum_formula"}
_AS_IN_JSON = {"qualifier", "classified", "class", "cross_classes"}
# A semicolon with no space after it is part of a name, as in κ²N;κO.
_BETWEEN_SYNONYMS = re.compile(r"; |;(?=[A-Za-z]{3}|[0-9][-,])|\|")


def strip_markup(cells: Cells) -> Cells:
    return [
        (column, _plain(cell, column.field) if column.field in _MARKED_UP else cell)
        for column, cell in cells
    ]


def read_compound(record: DocumentRecord, cells: Cells) -> None:
    def of(field: str) -> dict[str, str]:
        return {column.heading: cell for column, cell in cells if column.field == field}

    names = list(of("compound_name").values())
    for cell in of("synonyms").values():
        names += [name.strip() for name in _BETWEEN_SYNONYMS.split(cell.replace("\n", "|"))]
    others = {column.field: cell for column, cell in cells if column.field in _AS_IN_JSON}
    add_compound(record, names, of("formula") | of("sum_formula"), others)


def _plain(cell: str, field: str) -> str:
    if field in ("authors", "synonyms"):  # A line end divides these.
        return "\n".join(map(to_unicode, cell.split("\n")))
    return to_unicode(cell)
