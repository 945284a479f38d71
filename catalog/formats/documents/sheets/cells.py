"""Undoes what spreadsheets do to a cell, and keeps them from doing it to exported cells."""

import re
import unicodedata

from catalog.formats.csv_escaping import escape_cell, unescape_cell

_NUMBER_FIELDS = {
    "accession",
    "volume",
    "issue",
    "pages",
    "first_page",
    "last_page",
    "project",
    "term_role",
}
_WITH_DECIMALS = re.compile(r"(\d+)[.,]00?")
# Where a comma could divide two numbers, as in pages, or a point be part of one, they stay.
_WITH_THOUSANDS = {
    "accession": re.compile(r"([1-9]\d{0,2}(?:[,\s]\d{3})+)(?:\.00?)?"),
    "pmid": re.compile(r"(\d{1,3}(?:[,.\s]\d{3})*|\d+)(?:[.,]00?)?"),
}
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


def read_cell(cell: str, field: str) -> str:
    """Return the value that was meant, without a spreadsheet's number format or escaping."""
    if number := _strip_number_format(cell.lstrip("'"), field):
        if cell.startswith("'"):  # After an apostrophe it is text that was meant so.
            return cell[1:]
        return number
    # Some databases write ="0042" to keep the zeros.
    if formula := _TEXT_FORMULA.fullmatch(cell):
        return formula[1]
    return unescape_cell(cell)


def write_cell(text: str, field: str) -> str:
    """Escape the text so that `read_cell` gives it back."""
    if _strip_number_format(text.lstrip("'"), field):
        return f"'{text}"
    return escape_cell(text)


def _strip_number_format(cell: str, field: str) -> str:
    """Return 1043 for 1043.0 or 1,043, and "" if the cell is no number or is plain already."""
    match = None
    if field in _NUMBER_FIELDS:
        match = _WITH_DECIMALS.fullmatch(cell)
    if not match and field in _WITH_THOUSANDS:
        match = _WITH_THOUSANDS[field].fullmatch(cell)
    if not match:
        return ""
    digits = unicodedata.normalize("NFKC", re.sub(r"\D", "", match[1]))
    if digits == cell:
        return ""
    return digits
