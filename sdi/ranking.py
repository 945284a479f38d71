"""A profile as a ranked search. It scores whole posting lists as `matching` scores a document."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from pyroaring import BitMap

from catalog.search import coordination
from catalog.search.coordination import NO_LINK, Postings
from catalog.search.inverted import lists
from catalog.search.models import PostingList
from sdi.interests import Interest

BySum = dict[int, BitMap]


class Level(NamedTuple):
    """A run of hit levels that all let the same documents through."""

    lowest: int
    highest: int


class Ranking:
    """Documents by the sum of their best link: highest first, then newest. Can be paged."""

    def __init__(self, by_sum: BySum) -> None:
        self.by_sum = {total: by_sum[total] for total in sorted(by_sum)[::-1] if by_sum[total]}

    def __len__(self) -> int:
        return sum(map(len, self.by_sum.values()))

    def __getitem__(self, places: slice) -> list[int]:
        start, stop, _ = places.indices(len(self))
        keys: list[int] = []
        for documents in self.by_sum.values():
            size = len(documents)
            keys += (documents[size - 1 - place] for place in range(max(start, 0), min(stop, size)))
            start, stop = start - size, stop - size
        return keys

    def reaching(self, hit_level: int) -> "Ranking":
        return Ranking({total: own for total, own in self.by_sum.items() if total >= hit_level})

    def within(self, documents: BitMap) -> "Ranking":
        return Ranking({total: own & documents for total, own in self.by_sum.items()})

    def levels(self) -> list[Level]:
        return [Level(below + 1, total) for total, below in pairwise([*self.by_sum, 0])]


def rank(interests: Iterable[Interest], within: BitMap) -> Ranking:
    """Every document whose sum is 1 or more."""
    lines: dict[object, Interest] = {}
    for interest in interests:
        lines.setdefault(interest.key, interest)
    posted = _postings({term.pk for interest in lines.values() for term in interest.terms})
    linked = lists.gathered("link", field=lists.LINKED, value="")
    reached: defaultdict[int, BitMap] = defaultdict(BitMap)
    for link, units in coordination.units_of(within, linked).items():
        weighted = ((each.weight, _meeting(each, link, units, posted)) for each in lines.values())
        for total, documents in _sums(units, weighted).items():
            reached[total] |= documents
    return Ranking(dict(_best_of_each(reached)))


def _postings(term_ids: Collection[int]) -> dict[tuple[int | None, str], Postings]:
    """By term and role. The empty role has the postings in any role."""
    posted: dict[tuple[int | None, str], Postings] = defaultdict(lambda: defaultdict(BitMap))
    rows = PostingList.objects.filter(field=lists.GENERIC, term__among=term_ids)
    for _, heading, _, documents in lists.stored(rows):
        for role in {"", heading.role}:
            posted[heading.term_id, role][heading.link] |= documents
    return posted


def _meeting(
    interest: Interest, link: str, units: BitMap, posted: dict[tuple[int | None, str], Postings]
) -> BitMap:
    for term in interest.terms:
        by_link = posted[term.pk, interest.role]
        units = units & (by_link[NO_LINK] | by_link[link])
    return units


def _sums(units: BitMap, weighted: Iterable[tuple[int, BitMap]]) -> BySum:
    """All start at nought, and each line moves those that meet it along by its weight."""
    by_sum: defaultdict[int, BitMap] = defaultdict(BitMap, {0: units.copy()})
    for weight, meeting in weighted:
        if meeting:
            moved = {total: part for total, own in by_sum.items() if (part := own & meeting)}
            for total, documents in moved.items():
                by_sum[total] -= documents
                by_sum[total + weight] |= documents
    return by_sum


def _best_of_each(reached: BySum) -> Iterator[tuple[int, BitMap]]:
    placed = BitMap()
    for total in sorted((total for total in reached if total > 0), reverse=True):
        yield total, reached[total] - placed
        placed |= reached[total]
