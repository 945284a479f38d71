"""A column a level. A row has a whole path, or only what differs from the row above."""

import re
from collections.abc import Iterable
from functools import partial

from catalog.formats.tables import ROWS_ABOVE_HEADER, Row, column_key
from catalog.formats.thesaurus.clusters import Cluster
from catalog.formats.thesaurus.outline import nest_terms
from catalog.formats.thesaurus.sheets import columns
from catalog.formats.thesaurus.sheets.columns import SheetLayout

_WORD = "level|tier|lvl|l|depth|niveau|nivel|ebene|taso"
_LEVEL = re.compile(
    rf"[a-z]*?(?:level|tier)(\d\d?)[a-z]*|(?:{_WORD})(\d\d?)|(\d\d?)\w\w(?:{_WORD})"
)


def find_layout(opening: list[Row]) -> SheetLayout | None:
    for header in opening[:ROWS_ABOVE_HEADER]:
        named = (_LEVEL.fullmatch(column_key(name)) for name in header.cells)
        numbers = {column: int("".join(it.groups(""))) for column, it in enumerate(named) if it}
        if len(set(numbers.values())) > 1:
            levels = sorted(numbers, key=numbers.__getitem__)
            return SheetLayout(len(levels), partial(_read, header, levels))
    return None


def find_headerless_layout(opening: list[Row]) -> SheetLayout | None:
    """With no header, a sheet with one term in each row can be nothing else."""
    if any(sum(map(bool, row.cells)) != 1 for row in opening):
        return None
    return SheetLayout(0, partial(_read, Row(0, [""]), [0]))


def _read(
    header: Row, levels: list[int], rows: Iterable[Row], warnings: list[str]
) -> list[Cluster]:
    tags = columns.find_tag_columns(header, levels)
    warnings += columns.describe_unread_columns(header, [*levels, *tags])
    # The deepest levels often outrun the header.
    is_open_ended = not any(header.cells[levels[-1] + 1 :])
    terms, described = [], []
    for row in columns.read_rows_below(header, rows, is_open_ended):
        further = row.cells[levels[-1] + 1 :] if is_open_ended else []
        labels = map(columns.read_label, [*(row.cells[column] for column in levels), *further])
        terms += [(depth, label, row.line) for depth, label in enumerate(labels) if label]
        for column, tag in tags.items():
            if terms and (said := columns.read_statements(tag, row.cells[column], row.line)):
                described.append(Cluster(terms[-1][1], row.line, said))
    return nest_terms(terms) + described
