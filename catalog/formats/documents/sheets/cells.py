"""Undoing what spreadsheets do to a cell, and keeping them from doing it to ours."""

import re
import unicodedata

from catalog.formats.formulas import guard, unguard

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
    if number := _whole_number(cell.lstrip("'"), field):
        # After an apostrophe it is text that was meant so.
        return cell[1:] if cell.startswith("'") else number
    # Some databases write ="0042" to keep the zeros.
    if text := _TEXT_FORMULA.fullmatch(cell):
        return text[1]
    return unguard(cell)


def write_cell(text: str, field: str) -> str:
    return f"'{text}" if _whole_number(text.lstrip("'"), field) else guard(text)


def _whole_number(cell: str, field: str) -> str:
    """1043 for 1043.0 or 1,043; empty where the cell is no number, or is plain already."""
    found = field in _NUMBER_FIELDS and _WITH_DECIMALS.fullmatch(cell)
    if not found and field in _WITH_THOUSANDS:
        found = _WITH_THOUSANDS[field].fullmatch(cell)
    digits = unicodedata.normalize("NFKC", re.sub(r"\D", "", found[1])) if found else ""
    return "" if digits == cell else digits
