"""Dates in a column, where one date such as 31/08/1967 tells the order of all the others."""

import re
from collections.abc import Iterable
from contextlib import suppress
from enum import Enum

from catalog.formats.documents import values

_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/. ]) ?([0-9]{1,2})\2 ?([0-9]{4})\b")
_NUMERIC = (
    re.compile(r"(?P<year>[12][0-9]{3})[-/. ](?P<month>0?[1-9]|1[0-2])(?![0-9])"),
    re.compile(r"(?P<year>[12][0-9]{3})(?P<month>0[1-9]|1[0-2])[0-3][0-9]$"),
    re.compile(r"(?P<month>0?[1-9]|1[0-2])[-/.](?P<year>[12][0-9]{3})$"),
)
_YEAR = re.compile(r"(?<![0-9])[12][0-9]{3}(?![0-9])")


class DateOrder(Enum):
    DAY_FIRST = "day"
    MONTH_FIRST = "month"


def detect_order(cells: Iterable[str]) -> DateOrder | None:
    """None where no date tells, or where they disagree."""
    told = {_own_order(found) for found in map(_YEAR_LAST.match, cells) if found} - {None}
    return told.pop() if len(told) == 1 else None


def to_year_first(cell: str, order: DateOrder | None) -> str:
    """As 1967-08-31, where the order is known. Any other spelling is left as it is."""
    if not (found := _YEAR_LAST.match(cell)):
        return cell
    first, second = int(found[1]), int(found[3])
    order = _own_order(found) or order
    if order is None and first != second:
        return cell
    day, month = (first, second) if order is DateOrder.DAY_FIRST else (second, first)
    return f"{found[4]}-{month:02}-{day:02}"


def is_ambiguous(cell: str, order: DateOrder | None) -> bool:
    return bool(_YEAR_LAST.match(to_year_first(cell, order)))


def read_year_and_month(cell: str, order: DateOrder | None) -> tuple[int | None, int | None]:
    """As much as the cell tells for certain."""
    written = to_year_first(cell, order)
    for pattern in _NUMERIC:
        if found := pattern.match(written):
            return int(found["year"]), int(found["month"])
    year = int(found[0]) if (found := _YEAR.search(written)) else None
    for word in re.findall(r"[A-Za-z]{3,}", written):
        with suppress(values.UnusableValue):
            return year, values.read_month(word)
    return year, None


def _own_order(found: re.Match[str]) -> DateOrder | None:
    if int(found[3]) > 12:
        return DateOrder.MONTH_FIRST
    return DateOrder.DAY_FIRST if int(found[1]) > 12 or found[2] == "." else None
