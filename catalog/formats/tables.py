"""Reads delimited text, as spreadsheets save it, into a header and numbered rows."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from catalog import words
from catalog.errors import BadFile

# Tab comes first, so that the commas in a table of one column divide nothing.
_DELIMITERS = "\t,;|"
_DECLARED_DELIMITER = re.compile(r'"?sep=([^\w\n"])"?[,;\t ]*\n', re.IGNORECASE)
_LETTER_OR_DIGIT = re.compile(r"[^\W_]")
_WHOLLY_QUOTED = re.compile(r'^ *"((?:[^"\n]|"")*)"[,;\t ]*$', re.MULTILINE)
ROWS_ABOVE_HEADER = 30

csv.field_size_limit(2**31 - 1)


class TableRow(NamedTuple):
    line: int  # Where it begins in the file.
    cells: list[str]
    fault: str = ""  # Why the cells cannot be trusted.


class Table(NamedTuple):
    header: TableRow
    rows: Iterator[TableRow]  # None is empty, and each has as many cells as the header.


class DelimitedText:
    """Text that may be a table, for a reader that tells the delimiter by what the rows hold."""

    def __init__(self, text: str) -> None:
        self.lines = [f"{line}\n" for line in text.split("\n")]
        self.delimiters = _DELIMITERS
        self._start = 0
        declaration = _DECLARED_DELIMITER.match(text)
        if declaration:
            self.delimiters = declaration[1]
            self._start = 1

    def rows(self, delimiter: str) -> Iterator[TableRow]:
        return _read_rows(self.lines, delimiter, self._start)


def unwrap_rows(text: str) -> str:
    """Remove the quotation marks round whole rows.

    A table that was opened with the wrong delimiter, and saved, has each row in one quoted cell.
    """
    return _WHOLLY_QUOTED.sub(lambda row: row[1].replace('""', '"'), text)


def has_content(cells: list[str]) -> bool:
    """Return whether any cell has a letter or digit. A row of dashes is as good as empty."""
    return any(map(_LETTER_OR_DIGIT.search, cells))


def column_key(name: str) -> str:
    """Return the key that `Entry number`, `entry_number` and `ENTRY-NUMBER` share."""
    return "".join(words.split_words(name))


def read_table(text: str, is_known: Callable[[str], bool]) -> Table:
    """Find the delimiter and the header, and return the table.

    The header is the early row with the most column keys that `is_known` accepts.
    """
    delimited = DelimitedText(text)
    candidates = []
    for delimiter in delimited.delimiters:
        first_rows = list(islice(delimited.rows(delimiter), ROWS_ABOVE_HEADER))
        if first_rows:
            known_count, header = find_header(first_rows, is_known)
            candidates.append((known_count, header, delimiter))
    if not candidates:
        raise BadFile("The file is empty.")
    known_count, header, delimiter = max(candidates, key=_rank_delimiter)
    if not known_count:
        raise BadFile("No row near the top names a known column. Add a row of column names.")
    return build_table(header, _read_rows(delimited.lines, delimiter, header.line - 1))


def _rank_delimiter(candidate: tuple[int, TableRow, str]) -> tuple[int, int, int]:
    """Prefer the most known columns, then the earliest header, then the widest."""
    known_count, header, _ = candidate
    return known_count, -header.line, len(header.cells)


def find_header(rows: list[TableRow], is_known: Callable[[str], bool]) -> tuple[int, TableRow]:
    """Return the number of known columns in the likeliest header, and that row.

    If no row names a known column, the fullest is taken.
    """

    def count_known(row: TableRow) -> int:
        column_keys = set(map(column_key, row.cells))
        return sum(map(is_known, column_keys))

    first_rows = rows[:ROWS_ABOVE_HEADER]
    header = max(first_rows, key=count_known)
    known_count = count_known(header)
    if not known_count:
        header = max(first_rows, key=_count_filled_cells)
    return known_count, header


def _count_filled_cells(row: TableRow) -> int:
    return len(row.cells) - row.cells.count("")


def build_table(header: TableRow, rows: Iterable[TableRow]) -> Table:
    """Return the table of those rows that stand below the header."""
    # Tables that were pasted together repeat their header.
    below = (row for row in rows if row.line > header.line and row.cells != header.cells)
    return Table(header, (fit_row(row, header) for row in below))


def _read_rows(lines: list[str], delimiter: str, start: int) -> Iterator[TableRow]:
    while start < len(lines):
        rest = (lines[index] for index in range(start, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        fault = ""
        try:
            cells = next(reader)
            line_count = reader.line_num
        except csv.Error:
            cells, fault = _split_badly_quoted(lines[start], delimiter)
            line_count = 1
        cells = [cell.strip().lstrip("\ufeff") for cell in cells]
        if has_content(cells):
            yield TableRow(start + 1, cells, fault)
        start += line_count


def _split_badly_quoted(line: str, delimiter: str) -> tuple[list[str], str]:
    """Return the cells of a line that breaks the rules for quotation marks, and any fault."""
    cells = line.split(delimiter)
    fault = ""
    has_quoted_cells = delimiter != "\t" and f'"{delimiter}"' in line
    # A cell may merely begin with a quotation, and tab-separated files seldom escape one.
    if delimiter != "\t":
        cells = _join_quoted_parts(cells, delimiter, has_quoted_cells)
        if any(cell.count('"') % 2 for cell in cells):
            fault = "A quotation mark is not closed, or is not doubled inside a quoted cell."
    # A space may follow the quotation.
    return [_unquote(cell.strip(), has_quoted_cells) for cell in cells], fault


def _join_quoted_parts(parts: list[str], delimiter: str, must_end_quoted: bool) -> list[str]:
    """Join the parts of each quoted cell. It ends at a quotation mark that leaves none open."""
    cells = []
    open_parts: list[str] = []
    marks = 0
    for part in parts:
        open_parts.append(part)
        marks += part.count('"')
        is_open = marks % 2 or (must_end_quoted and not part.rstrip().endswith('"'))
        if not (is_open and open_parts[0].lstrip().startswith('"')):
            cells.append(delimiter.join(open_parts))
            open_parts = []
            marks = 0
    return cells + open_parts


def _unquote(cell: str, has_undoubled_marks: bool) -> str:
    unwrapped = unwrap_rows(cell)
    if unwrapped == cell and has_undoubled_marks and cell.startswith('"') and cell.endswith('"'):
        return cell[1:-1]
    return unwrapped


def fit_row(row: TableRow, header: TableRow) -> TableRow:
    """Return the row cut or padded to the header's width, with a fault if text is cut off."""
    width = len(header.cells)
    fault = row.fault
    if any(row.cells[width:]) and not fault:
        fault = (
            f"The row has {len(row.cells)} cells, but the header has {width}. "
            "Put quotation marks round a cell that holds the separator."
        )
    padding = [""] * (width - len(row.cells))
    return TableRow(row.line, row.cells[:width] + padding, fault)
