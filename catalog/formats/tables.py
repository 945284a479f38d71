"""Delimited text as spreadsheets save it, to a header and numbered rows."""

import csv
import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from catalog import words
from catalog.errors import BadFile

# Tab comes first, so that the commas in a table of one column divide nothing.
_DELIMITERS = "\t,;|"
_DECLARED = re.compile(r'"?sep=([^\w\n"])"?[,;\t ]*\n', re.IGNORECASE)
_LETTER_OR_DIGIT = re.compile(r"[^\W_]")
_ROWS_ABOVE_HEADER = 30

csv.field_size_limit(2**31 - 1)


class Row(NamedTuple):
    line: int  # Where it begins in the file.
    cells: list[str]
    fault: str = ""  # Why the cells cannot be trusted.


class Table(NamedTuple):
    header: Row
    rows: Iterator[Row]  # None is empty, and each has as many cells as the header.


def column_key(name: str) -> str:
    """What `Entry number`, `entry_number` and `ENTRY-NUMBER` share."""
    return "".join(words.words(name))


def read_table(text: str, is_known: Callable[[str], bool]) -> Table:
    """The header is the early row with the most names that `is_known` accepts, by column key."""
    lines = [f"{line}\n" for line in text.split("\n")]
    declared = _DECLARED.match(text)
    candidates = [
        (sum(map(is_known, set(map(column_key, row.cells)))), row, delimiter)
        for delimiter in (declared[1] if declared else _DELIMITERS)
        for row in islice(_rows(lines, delimiter, 1 if declared else 0), _ROWS_ABOVE_HEADER)
    ]
    if not candidates:
        raise BadFile("The file is empty.")
    known, header, delimiter = max(
        candidates, key=lambda each: (each[0], -each[1].line, len(each[1].cells))
    )
    if not known:
        raise BadFile("No row near the top names a known column. Add a row of column names.")
    below = islice(_rows(lines, delimiter, header.line - 1), 1, None)
    # Tables that were pasted together repeat their header.
    return Table(header, (_fitted(row, header) for row in below if row.cells != header.cells))


def _rows(lines: list[str], delimiter: str, start: int) -> Iterator[Row]:
    while start < len(lines):
        rest = (lines[index] for index in range(start, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        fault = ""
        try:
            cells, length = next(reader), reader.line_num
        except csv.Error:
            cells, length = lines[start].split(delimiter), 1
            # A cell may merely begin with a quotation, and tab-separated files seldom escape one.
            if delimiter != "\t" and any(cell.count('"') % 2 for cell in cells):
                fault = "A quotation mark is not closed, or is not doubled inside a quoted cell."
        cells = [cell.strip().lstrip("\ufeff") for cell in cells]
        # A row of dashes or other signs alone is a rule, and as good as empty.
        if any(map(_LETTER_OR_DIGIT.search, cells)):
            yield Row(start + 1, cells, fault)
        start += length


def _fitted(row: Row, header: Row) -> Row:
    width = len(header.cells)
    fault = row.fault
    if any(row.cells[width:]) and not fault:
        fault = (
            f"The row has {len(row.cells)} cells, but the header has {width}. "
            "Put quotation marks round a cell that holds the separator."
        )
    return Row(row.line, row.cells[:width] + [""] * (width - len(row.cells)), fault)
