"""Sheets with a column for each level of the hierarchy.

A row has a whole path, or only what differs from the row above.
"""

import re
from collections.abc import Iterable
from functools import partial

from catalog.formats.tables import ROWS_ABOVE_HEADER, TableRow, column_key
from catalog.formats.thesaurus.clusters import Cluster
from catalog.formats.thesaurus.outline import nest_terms
from catalog.formats.thesaurus.sheets import columns
from catalog.formats.thesaurus.sheets.columns import SheetLayout

_WORD = "level|tier|lvl|l|depth|niveau|nivel|ebene|taso"
_LEVEL = re.compile(
    rf"[a-z]*?(?:level|tier)(\d\d?)[a-z]*|(?:{_WORD})(\d\d?)|(\d\d?)\w\w(?:{_WORD})"
)


def find_layout(opening: list[TableRow]) -> SheetLayout | None:
    """Return the layout of a sheet whose header names several levels, or None."""
    for header in opening[:ROWS_ABOVE_HEADER]:
        numbers = {}
        for column, name in enumerate(header.cells):
            if match := _LEVEL.fullmatch(column_key(name)):
                numbers[column] = int("".join(match.groups("")))
        if len(set(numbers.values())) > 1:
            levels = sorted(numbers, key=numbers.__getitem__)
            return SheetLayout(len(levels), partial(_read, header, levels))
    return None


def find_headerless_layout(opening: list[TableRow]) -> SheetLayout | None:
    """Return the layout of a sheet with one term in each row, which can only be an outline."""
    for row in opening:
        filled = [cell for cell in row.cells if cell]
        if len(filled) != 1:
            return None
    return SheetLayout(0, partial(_read, TableRow(0, [""]), [0]))


def _read(
    header: TableRow, levels: list[int], rows: Iterable[TableRow], warnings: list[str]
) -> list[Cluster]:
    tags = columns.find_tag_columns(header, levels)
    warnings += columns.describe_unread_columns(header, [*levels, *tags])
    # The deepest levels often outrun the header.
    is_open_ended = not any(header.cells[levels[-1] + 1 :])
    terms = []
    descriptions = []
    for row in columns.read_rows_below(header, rows, is_open_ended):
        cells = [row.cells[column] for column in levels]
        if is_open_ended:
            cells += row.cells[levels[-1] + 1 :]
        for depth, cell in enumerate(cells):
            if label := columns.read_label(cell):
                terms.append((depth, label, row.line))
        if not terms:
            continue
        _, heading, _ = terms[-1]
        for column, tag in tags.items():
            if statements := columns.read_statements(tag, row.cells[column], row.line):
                descriptions.append(Cluster(heading, row.line, statements))
    return nest_terms(terms) + descriptions
