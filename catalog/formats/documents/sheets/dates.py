"""Reads a column of dates, where one such as 31/08/1967 tells the order of all the others."""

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


class DateOrder(Enum):
    DAY_FIRST = "day"
    MONTH_FIRST = "month"


def detect_order(cells: Iterable[str]) -> DateOrder | None:
    """Return the order of day and month, or None where no date tells it or they disagree."""
    orders = set()
    for cell in cells:
        if match := _YEAR_LAST.match(cell):
            orders.add(_infer_order(match))
    orders.discard(None)
    if len(orders) != 1:
        return None
    return orders.pop()


def to_year_first(cell: str, order: DateOrder | None) -> str:
    """Return the date as 1967-08-31 if its order is known. Any other spelling stays as it is."""
    match = _YEAR_LAST.match(cell)
    if not match:
        return cell
    first, _, second, year = match.groups()
    order = _infer_order(match) or order
    if order is None and int(first) != int(second):
        return cell
    if order is DateOrder.DAY_FIRST:
        return f"{year}-{int(second):02}-{int(first):02}"
    return f"{year}-{int(first):02}-{int(second):02}"


def is_ambiguous(cell: str, order: DateOrder | None) -> bool:
    return bool(_YEAR_LAST.match(to_year_first(cell, order)))


def read_year_and_month(cell: str, order: DateOrder | None) -> tuple[int | None, int | None]:
    """Return the year and the month, each only if the cell tells it for certain."""
    written = to_year_first(cell, order)
    for pattern in _NUMERIC:
        if match := pattern.match(written):
            return int(match["year"]), int(match["month"])
    year = None
    if match := values.YEAR_PATTERN.search(written):
        year = int(match[0])
    for word in re.findall(r"[A-Za-z]{3,}", written):
        with suppress(values.UnusableValue):
            return year, values.read_month(word)
    return year, None


def _infer_order(match: re.Match[str]) -> DateOrder | None:
    first, separator, second, _ = match.groups()
    if int(second) > 12:
        return DateOrder.MONTH_FIRST
    if int(first) > 12 or separator == ".":
        return DateOrder.DAY_FIRST
    return None
