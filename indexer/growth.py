"""The collection's growth, as the bars of a chart."""

from collections import Counter
from collections.abc import Callable
from datetime import date
from itertools import accumulate
from typing import NamedTuple

from django.db.models import Count, QuerySet
from django.utils import dateformat, timezone

from catalog.documents.models import Document

WIDTH, HEIGHT = 360, 110
FEWEST_BARS, MOST_BARS = 12, 36


class Period(NamedTuple):
    number: Callable[[date], int]  # Counts on by one from each period to the next.
    start: Callable[[int], date]
    format: str


PERIODS = (
    Period(date.toordinal, date.fromordinal, "j M Y"),
    Period(
        lambda day: 12 * day.year + day.month - 1, lambda n: date(n // 12, n % 12 + 1, 1), "M Y"
    ),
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


def growth(documents: QuerySet[Document]) -> list[Bar]:
    """The running total by accession date: by day, month or year, whichever fits."""
    by_day = dict(documents.order_by().values_list("accessioned").annotate(Count("pk")))
    if not by_day:
        return []
    today = timezone.localdate()
    first = min(*by_day, today)
    period = next(
        (p for p in PERIODS if p.number(today) - p.number(first) < MOST_BARS), PERIODS[-1]
    )
    last = period.number(today)
    bars = min(max(last - period.number(first) + 1, FEWEST_BARS), MOST_BARS)
    numbers = range(last - bars + 1, last + 1)
    added: Counter[int] = Counter()
    for day, count in by_day.items():
        added[min(period.number(day), last)] += count
    earlier = sum(count for number, count in added.items() if number < numbers.start)
    totals = [earlier + total for total in accumulate(added[number] for number in numbers)]
    step = WIDTH // bars
    heights = [-(-HEIGHT * total // totals[-1]) for total in totals]
    return [
        Bar(
            dateformat.format(period.start(number), period.format),
            total,
            added[number],
            WIDTH - (bars - place) * step,
            HEIGHT - height,
            step - 2,
            height,
        )
        for place, (number, total, height) in enumerate(zip(numbers, totals, heights, strict=True))
    ]
