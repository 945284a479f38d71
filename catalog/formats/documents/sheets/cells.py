"""Undoing what spreadsheets do to a cell, and keeping them from doing it to ours."""

import re

from catalog.formats.formulas import guard, unguard

_NUMBER_FIELDS = {"accession", "volume", "issue", "pages", "first_page", "last_page", "project"}
# 1043 as a data tool saves it. With an apostrophe in front, it is text that was meant so.
_WHOLE_NUMBER = re.compile(r"('*)([0-9]+)[.,]00?")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


def read_cell(cell: str, field: str) -> str:
    if field in _NUMBER_FIELDS and (number := _WHOLE_NUMBER.fullmatch(cell)):
        return cell[1:] if number[1] else number[2]
    # Some databases write ="0042" to keep the zeros.
    if text := _TEXT_FORMULA.fullmatch(cell):
        return text[1]
    return unguard(cell)


def written_cell(text: str, field: str) -> str:
    if field in _NUMBER_FIELDS and _WHOLE_NUMBER.fullmatch(text):
        return f"'{text}"
    return guard(text)
