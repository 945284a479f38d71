"""Keeping a spreadsheet from taking text such as `=1+1` or `-OH` for a formula."""

import re

# Apostrophes that are already there get one more, so that `unguard` undoes `guard` exactly.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def guard(cell: str) -> str:
    return f"'{cell}" if _FORMULA.match(cell) else cell


def unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
