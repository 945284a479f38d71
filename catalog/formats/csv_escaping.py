"""Escapes cells such as `=1+1` or `-OH`, which a spreadsheet would take for formulas."""

import re

# Apostrophes that are already there get one more, so that unescaping is exact.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def escape_cell(cell: str) -> str:
    if _FORMULA.match(cell):
        return f"'{cell}"
    return cell


def unescape_cell(cell: str) -> str:
    if cell.startswith("'") and _FORMULA.match(cell):
        return cell[1:]
    return cell
