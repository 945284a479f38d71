"""Finding the table in a file: its delimiter, its header and its rows."""

import re
from itertools import islice

from catalog.errors import BadFile
from catalog.formats.documents.sheets import headings
from catalog.formats.source import Source
from catalog.formats.tables import (
    ROWS_ABOVE_HEADER,
    Delimited,
    Row,
    Table,
    best_header,
    column_key,
    fitted,
    read_table,
    table_below,
    unwrapped,
)
from catalog.formats.workbooks import is_workbook, read_workbook

_TITLE_AND_URIS = re.compile(r'[^\t]*\t[ "]*<[^<>\s]+:[^<>\s]+>')
_OF_A_THESAURUS = {"broader", "broaderterm", "narrower", "bt", "uf", "relation", "level1"}
_NO_HEADER = "No row near the top names the columns. Add one, such as: title, authors, terms."


def recognises_text(source: Source) -> bool:
    return _text_table(source) is not None


def read_text(source: Source) -> Table:
    if table := _text_table(source):
        return table
    raise BadFile(_NO_HEADER)


def recognises_workbook(source: Source) -> bool:
    return is_workbook(source.data)


def read_sheets(source: Source) -> Table:
    """The sheet with the most known columns, and the others that have the same header."""
    sheets = read_workbook(source.data)
    if not sheets:
        raise BadFile("The workbook is empty.")
    headers = [best_header(sheet.rows, headings.is_known) for sheet in sheets]
    _, main = max(headers, key=lambda each: each[0])
    if _is_of_a_thesaurus(main):
        raise BadFile("The workbook holds a thesaurus, not documents.")
    rows: list[Row] = []
    for sheet, (_, header) in zip(sheets, headers, strict=True):
        if _keys(header) == _keys(main):
            rows += table_below(header, sheet.rows).rows
        else:
            source.warnings.append(f"The sheet “{sheet.name}” has other columns, and is left out.")
    return Table(main, (fitted(row, main) for row in rows))


def _text_table(source: Source) -> Table | None:
    table = _named_table(source.text) or _named_table(unwrapped(source.text))
    top = source.lines[:ROWS_ABOVE_HEADER]
    first = next((line for line, text in enumerate(top, 1) if _TITLE_AND_URIS.match(text)), None)
    if first and not (table and table.header.line < first):
        return _titles_and_uris(source.lines, first)
    return table or _table_by_shape(source.text)


def _named_table(text: str) -> Table | None:
    try:
        table = read_table(text, headings.is_known)
    except BadFile:
        return None
    fields = {guess.field for guess in headings.guesses(table.header.cells) if guess.sure}
    return table if fields & headings.IDENTIFYING else None


def _table_by_shape(text: str) -> Table | None:
    """Even rows under names that we do not know: a person can still match the columns."""
    delimited = Delimited(text)
    for delimiter in delimited.delimiters:
        opening = list(islice(delimited.rows(delimiter), ROWS_ABOVE_HEADER))
        rows = [row for row in opening if sum(map(bool, row.cells)) > 1]
        is_even = len({len(row.cells) for row in rows}) == 1
        if is_even and len(rows) > max(1, len(opening) / 2) and not _is_of_a_thesaurus(rows[0]):
            return table_below(rows[0], delimited.rows(delimiter))
    return None


def _titles_and_uris(lines: list[str], first_with_terms: int) -> Table:
    """Annif's corpus format has no header. A line with no tab above the first row is a title."""
    rows = (
        Row(line, _unquoted(text.split("\t")))
        for line, text in enumerate(lines, 1)
        if text.strip() and (line > first_with_terms or "\t" in text)
    )
    return table_below(Row(0, ["title", "terms"]), rows)


def _unquoted(cells: list[str]) -> list[str]:
    """The format has no quoting, but a spreadsheet that saves it may add some."""
    is_quoted = '""' in cells[0] or cells[-1].startswith('"<')
    return [unwrapped(cell.strip()) if is_quoted else cell.strip() for cell in cells]


def _is_of_a_thesaurus(header: Row) -> bool:
    return not _OF_A_THESAURUS.isdisjoint(_keys(header)) and "title" not in _keys(header)


def _keys(header: Row) -> list[str]:
    return [column_key(cell) for cell in header.cells if cell]
