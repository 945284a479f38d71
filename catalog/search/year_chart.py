"""Counts hits by year, as the bars of a small chart. The work does not grow with the hits."""

from typing import NamedTuple

from pyroaring import BitMap

from catalog.search.inverted import lists
from catalog.search.models import PostedRecord

MOST_BARS = 24
WIDTH = 240
HEIGHT = 48
_YEARS_PER_BAR = (1, 2, 5, 10, 20, 50, 100, 500)


class YearBar(NamedTuple):
    first: int
    last: int
    documents: int
    x: int
    y: int
    width: int
    height: int


class YearChart(NamedTuple):
    bars: list[YearBar]
    undated: int


def build_year_chart(hits: BitMap) -> YearChart | None:
    """Return a bar for each span of years that has hits, or None if they are all of one year."""
    counts = _count_by_year(hits)
    if len(counts) < 2:
        return None
    first, last = min(counts), max(counts)
    span = next(span for span in _YEARS_PER_BAR if last // span - first // span < MOST_BARS)
    starts = range(first - first % span, last + 1, span)
    totals = dict.fromkeys(starts, 0)
    for year, count in counts.items():
        totals[year - year % span] += count
    step = WIDTH / len(starts)
    most = max(totals.values())
    bars = []
    for place, (start, total) in enumerate(totals.items()):
        if total:
            height = max(round(HEIGHT * total / most), 1)
            years = (max(start, first), min(start + span - 1, last))
            x = round(place * step)
            bars.append(YearBar(*years, total, x, HEIGHT - height, int(step) - 1, height))
    return YearChart(bars, undated=len(hits) - sum(counts.values()))


def _count_by_year(hits: BitMap) -> dict[int, int]:
    years = PostedRecord.objects.filter(year__range=(1, 9999)).values_list("year", flat=True)
    first = years.order_by("year").first()
    last = years.order_by("-year").first()
    if not hits or not first or not last:
        return {}
    values = map(str, range(first, last + 1))
    counts = {}
    for year, documents in lists.group_documents(
        "value", field="year", value__among=values
    ).items():
        if count := hits.intersection_cardinality(documents):
            counts[int(year)] = count
    return counts
