"""Tidies a table with Dublin Core columns, as DSpace exports it, so that a field has one column."""

import re

from catalog.formats.documents.bibliographic import dublin_core
from catalog.formats.tables import Table, TableRow

_SINGLE_FIELDS = ("title", "date", "url", "doi", "pmid", "journal")
_PARAGRAPH_FIELDS = ("abstract", "notes")
_AUTHORITY = re.compile(r"::[^:]+::-?\d+$")  # As in "Ash, Peter::rp0001::600".


def merge_columns(table: Table) -> Table:
    """Return the table with "dc.title" and "dc.title[en]" as one column, under the first's name.

    Where a field holds one value, the others go in a column of their own, and are kept as notes.
    """
    header = table.header.cells
    if not any(map(dublin_core.read_heading, header)):
        return table
    groups: dict[str | int, list[int]] = {}
    for index, heading in enumerate(header):
        element = dublin_core.read_heading(heading)
        groups.setdefault(element if dublin_core.find_field(element) else index, []).append(index)

    headings = []
    for key, indexes in groups.items():
        headings.append(header[indexes[0]])
        if dublin_core.find_field(str(key)) in _SINGLE_FIELDS:
            headings.append(f"Further dc.{key}")
    rows = (_merge_cells(row, groups) for row in table.rows)
    return Table(TableRow(table.header.line, headings), rows)


def _merge_cells(row: TableRow, groups: dict[str | int, list[int]]) -> TableRow:
    cells = []
    for element, indexes in groups.items():
        if isinstance(element, int):
            cells.append(row.cells[element])
            continue
        items = []
        for index in indexes:
            items += [_AUTHORITY.sub("", item.strip()) for item in row.cells[index].split("||")]
        items = list(dict.fromkeys(filter(None, items)))
        field = dublin_core.find_field(element)
        if field in _SINGLE_FIELDS:
            cells += ["".join(items[:1]), "\n".join(items[1:])]
        elif field in _PARAGRAPH_FIELDS:
            cells.append("\n".join(items))
        else:
            cells.append("; ".join(items))
    return TableRow(row.line, cells, row.fault)
