"""Computes the bars of the home page's chart of the collection's growth."""

from collections import Counter
from collections.abc import Callable
from datetime import date
from math import ceil
from typing import NamedTuple

from django.db.models import Count, QuerySet
from django.utils import dateformat, timezone

from catalog.documents.models import Document

WIDTH = 360
HEIGHT = 110
FEWEST_BARS = 12
MOST_BARS = 36


class Period(NamedTuple):
    """The time that one bar covers: a day, a month or a year."""

    number: Callable[[date], int]  # Counts on by one from each period to the next.
    start: Callable[[int], date]
    format: str


def _get_month_number(day: date) -> int:
    return 12 * day.year + day.month - 1


def _get_month_start(number: int) -> date:
    year, months = divmod(number, 12)
    return date(year, months + 1, 1)


PERIODS = (
    Period(date.toordinal, date.fromordinal, "j M Y"),
    Period(_get_month_number, _get_month_start, "M Y"),
    Period(lambda day: day.year, lambda year: date(year, 1, 1), "Y"),
)


class Bar(NamedTuple):
    label: str
    total: int
    added: int
    x: int
    y: int
    width: int
    height: int


def build_bars(documents: QuerySet[Document]) -> list[Bar]:
    """Return the running total by accession date: by day, month or year, whichever fits."""
    counts_by_day = dict(documents.order_by().values_list("accessioned").annotate(Count("pk")))
    if not counts_by_day:
        return []
    today = timezone.localdate()
    first_day = min(*counts_by_day, today)
    period = _choose_period(first_day, today)

    last_number = period.number(today)
    period_count = last_number - period.number(first_day) + 1
    bar_count = min(max(period_count, FEWEST_BARS), MOST_BARS)
    first_number = last_number - bar_count + 1

    added: Counter[int] = Counter()
    total = 0
    for day, count in counts_by_day.items():
        number = min(period.number(day), last_number)  # A future date counts as today.
        if number < first_number:
            total += count
        else:
            added[number] += count

    final_total = sum(counts_by_day.values())
    step = WIDTH // bar_count
    bars = []
    for position in range(bar_count):
        number = first_number + position
        total += added[number]
        height = ceil(HEIGHT * total / final_total)
        bar = Bar(
            label=dateformat.format(period.start(number), period.format),
            total=total,
            added=added[number],
            x=WIDTH - (bar_count - position) * step,
            y=HEIGHT - height,
            width=step - 2,
            height=height,
        )
        bars.append(bar)
    return bars


def _choose_period(first_day: date, last_day: date) -> Period:
    """Return the shortest period whose bars cover these days, or else the longest."""
    for period in PERIODS:
        if period.number(last_day) - period.number(first_day) < MOST_BARS:
            return period
    return PERIODS[-1]
