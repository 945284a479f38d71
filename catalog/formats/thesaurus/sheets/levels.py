"""A column a level. A row has a whole path, or only what differs from the row above."""

import re
from collections.abc import Iterable
from functools import partial

from catalog.formats.tables import ROWS_ABOVE_HEADER, Row, column_key
from catalog.formats.thesaurus.outline import nested
from catalog.formats.thesaurus.sheets import columns
from catalog.formats.thesaurus.sheets.columns import Layout
from catalog.formats.thesaurus.statements import Cluster

_WORD = "level|tier|lvl|l|depth|niveau|nivel|ebene|taso"
_LEVEL = re.compile(
    rf"[a-z]*?(?:level|tier)(\d\d?)[a-z]*|(?:{_WORD})(\d\d?)|(\d\d?)\w\w(?:{_WORD})"
)


def layout(opening: list[Row]) -> Layout | None:
    for header in opening[:ROWS_ABOVE_HEADER]:
        named = (_LEVEL.fullmatch(column_key(name)) for name in header.cells)
        numbers = {column: int("".join(it.groups(""))) for column, it in enumerate(named) if it}
        if len(set(numbers.values())) > 1:
            levels = sorted(numbers, key=numbers.__getitem__)
            return Layout(len(levels), partial(_read, header, levels))
    return None


def staircase(opening: list[Row]) -> Layout | None:
    """With no header, a sheet with one term in each row can be nothing else."""
    if any(sum(map(bool, row.cells)) != 1 for row in opening):
        return None
    return Layout(0, partial(_read, Row(0, [""]), [0]))


def _read(
    header: Row, levels: list[int], rows: Iterable[Row], warnings: list[str]
) -> list[Cluster]:
    tags = columns.tag_columns(header, levels)
    warnings += columns.unread_columns(header, [*levels, *tags])
    # The deepest levels often outrun the header.
    is_open_ended = not any(header.cells[levels[-1] + 1 :])
    terms, described = [], []
    for row in columns.rows_below(header, rows, is_open_ended):
        further = row.cells[levels[-1] + 1 :] if is_open_ended else []
        labels = map(columns.label_in, [*(row.cells[column] for column in levels), *further])
        terms += [(depth, label, row.line) for depth, label in enumerate(labels) if label]
        for column, tag in tags.items():
            if terms and (said := columns.statements_in(tag, row.cells[column], row.line)):
                described.append(Cluster(terms[-1][1], row.line, said))
    return nested(terms) + described
