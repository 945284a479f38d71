"""Delimited text as spreadsheets save it, to a header and numbered rows."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from catalog import words
from catalog.errors import BadFile

# Tab comes first, so that the commas in a table of one column divide nothing.
_DELIMITERS = "\t,;|"
_DECLARED = re.compile(r'"?sep=([^\w\n"])"?[,;\t ]*\n', re.IGNORECASE)
_LETTER_OR_DIGIT = re.compile(r"[^\W_]")
_WHOLLY_QUOTED = re.compile(r'^ *"((?:[^"\n]|"")*)"[,;\t ]*$', re.MULTILINE)
ROWS_ABOVE_HEADER = 30

csv.field_size_limit(2**31 - 1)


class Row(NamedTuple):
    line: int  # Where it begins in the file.
    cells: list[str]
    fault: str = ""  # Why the cells cannot be trusted.


class Table(NamedTuple):
    header: Row
    rows: Iterator[Row]  # None is empty, and each has as many cells as the header.


class Delimited:
    """Text that may be a table, for a reader that tells the delimiter by what the rows hold."""

    def __init__(self, text: str) -> None:
        self.lines = [f"{line}\n" for line in text.split("\n")]
        declared = _DECLARED.match(text)
        self.delimiters = declared[1] if declared else _DELIMITERS
        self._start = 1 if declared else 0

    def rows(self, delimiter: str) -> Iterator[Row]:
        return _rows(self.lines, delimiter, self._start)


def unwrapped(text: str) -> str:
    """A table that was opened with the wrong delimiter, and saved, has each row in one cell."""
    return _WHOLLY_QUOTED.sub(lambda row: row[1].replace('""', '"'), text)


def has_content(cells: list[str]) -> bool:
    """A row of dashes or other signs alone is a rule, and as good as empty."""
    return any(map(_LETTER_OR_DIGIT.search, cells))


def column_key(name: str) -> str:
    """What `Entry number`, `entry_number` and `ENTRY-NUMBER` share."""
    return "".join(words.words(name))


def read_table(text: str, is_known: Callable[[str], bool]) -> Table:
    """The header is the early row with the most names that `is_known` accepts, by column key."""
    delimited = Delimited(text)
    candidates = [
        (*best_header(opening, is_known), delimiter)
        for delimiter in delimited.delimiters
        if (opening := list(islice(delimited.rows(delimiter), ROWS_ABOVE_HEADER)))
    ]
    if not candidates:
        raise BadFile("The file is empty.")
    known, header, delimiter = max(
        candidates, key=lambda each: (each[0], -each[1].line, len(each[1].cells))
    )
    if not known:
        raise BadFile("No row near the top names a known column. Add a row of column names.")
    return table_below(header, _rows(delimited.lines, delimiter, header.line - 1))


def best_header(rows: list[Row], is_known: Callable[[str], bool]) -> tuple[int, Row]:
    """How many known names the likeliest header has, and that row; with none, the fullest."""
    counted = [
        (sum(map(is_known, set(map(column_key, row.cells)))), row)
        for row in rows[:ROWS_ABOVE_HEADER]
    ]
    return max(counted, key=lambda each: (each[0], each[0] or sum(map(bool, each[1].cells))))


def table_below(header: Row, rows: Iterable[Row]) -> Table:
    # Tables that were pasted together repeat their header.
    below = (row for row in rows if row.line > header.line and row.cells != header.cells)
    return Table(header, (fitted(row, header) for row in below))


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
            cells = [unwrapped(cell.strip()) for cell in cells]  # A space may follow the quotation.
        cells = [cell.strip().lstrip("\ufeff") for cell in cells]
        if has_content(cells):
            yield Row(start + 1, cells, fault)
        start += length


def fitted(row: Row, header: Row) -> Row:
    width = len(header.cells)
    fault = row.fault
    if any(row.cells[width:]) and not fault:
        fault = (
            f"The row has {len(row.cells)} cells, but the header has {width}. "
            "Put quotation marks round a cell that holds the separator."
        )
    return Row(row.line, row.cells[:width] + [""] * (width - len(row.cells)), fault)
