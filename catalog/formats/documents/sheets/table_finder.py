"""Finds the table in a file: its delimiter, its header and its rows."""

import re
from itertools import islice

from catalog.errors import BadFile
from catalog.formats.documents.sheets import headings
from catalog.formats.source import Source
from catalog.formats.tables import (
    ROWS_ABOVE_HEADER,
    DelimitedText,
    Table,
    TableRow,
    build_table,
    column_key,
    find_header,
    fit_row,
    read_table,
    unwrap_rows,
)
from catalog.formats.workbooks import is_workbook, read_workbook

_TITLE_AND_URIS = re.compile(r'[^\t]*\t[ "]*<[^<>\s]+:[^<>\s]+>')
_THESAURUS_COLUMNS = {"broader", "broaderterm", "narrower", "bt", "uf", "relation", "level1"}
_NO_HEADER = "No row near the top names the columns. Add one, such as: title, authors, terms."


def recognises_text(source: Source) -> bool:
    return _find_text_table(source) is not None


def read_text(source: Source) -> Table:
    if table := _find_text_table(source):
        return table
    raise BadFile(_NO_HEADER)


def recognises_workbook(source: Source) -> bool:
    return is_workbook(source.data)


def read_sheets(source: Source) -> Table:
    """Return the sheet with the most known columns, joined to others with the same header."""
    sheets = read_workbook(source.data)
    if not sheets:
        raise BadFile("The workbook is empty.")
    headers = [find_header(sheet.rows, headings.is_known) for sheet in sheets]
    _, main_header = max(headers, key=lambda score_and_header: score_and_header[0])
    if _is_thesaurus_header(main_header):
        raise BadFile("The workbook holds a thesaurus, not documents.")
    rows: list[TableRow] = []
    for sheet, (_, header) in zip(sheets, headers, strict=True):
        if _list_column_keys(header) == _list_column_keys(main_header):
            rows += build_table(header, sheet.rows).rows
        else:
            source.warnings.append(f"The sheet “{sheet.name}” has other columns, and is left out.")
    return Table(main_header, (fit_row(row, main_header) for row in rows))


def _find_text_table(source: Source) -> Table | None:
    table = _find_table_by_header(source.text) or _find_table_by_header(unwrap_rows(source.text))
    if table and _is_list_of_labels(table, source):
        return None
    for line, text in enumerate(source.lines[:ROWS_ABOVE_HEADER], 1):
        if table and table.header.line < line:
            break
        if _TITLE_AND_URIS.match(text):
            return _read_annif_corpus(source.lines, line)
    return table or _find_table_by_shape(source.text)


def _is_list_of_labels(table: Table, source: Source) -> bool:
    """Return whether a lone "Title" is no header, but a label with others such as "Author"."""
    if _count_filled(table.header) > 1:
        return False
    labels = [line.strip() for line in source.opening if len(line) < 40]
    fields = {guess.field for guess in headings.guess_columns(labels) if guess.sure}
    return len(fields & {*headings.IDENTIFYING, "year", "journal"}) > 1


def _find_table_by_header(text: str) -> Table | None:
    try:
        table = read_table(text, headings.is_known)
    except BadFile:
        return None
    fields = {guess.field for guess in headings.guess_columns(table.header.cells) if guess.sure}
    if fields.isdisjoint(headings.IDENTIFYING):
        return None
    return table


def _find_table_by_shape(text: str) -> Table | None:
    """Find rows of equal length under unknown names. A person can still match the columns."""
    delimited = DelimitedText(text)
    for delimiter in delimited.delimiters:
        opening = list(islice(delimited.rows(delimiter), ROWS_ABOVE_HEADER))
        rows = [row for row in opening if _count_filled(row) > 1]
        is_even = len({len(row.cells) for row in rows}) == 1
        if is_even and len(rows) > max(1, len(opening) / 2) and not _is_thesaurus_header(rows[0]):
            return build_table(rows[0], delimited.rows(delimiter))
    return None


def _count_filled(row: TableRow) -> int:
    return len(row.cells) - row.cells.count("")


def _read_annif_corpus(lines: list[str], first_with_terms: int) -> Table:
    """Read Annif's corpus format, which has no header."""
    rows = []
    for line, text in enumerate(lines, 1):
        is_file_title = line <= first_with_terms and "\t" not in text
        if text.strip() and not is_file_title:
            rows.append(TableRow(line, _unquote(text.split("\t"))))
    return build_table(TableRow(0, ["title", "terms"]), rows)


def _unquote(cells: list[str]) -> list[str]:
    """Remove any quotes that a spreadsheet added. The format itself has none."""
    is_quoted = '""' in cells[0] or cells[-1].startswith('"<')
    if is_quoted:
        return [unwrap_rows(cell.strip()) for cell in cells]
    return [cell.strip() for cell in cells]


def _is_thesaurus_header(header: TableRow) -> bool:
    return not _THESAURUS_COLUMNS.isdisjoint(
        _list_column_keys(header)
    ) and "title" not in _list_column_keys(header)


def _list_column_keys(header: TableRow) -> list[str]:
    return [column_key(cell) for cell in header.cells if cell]
