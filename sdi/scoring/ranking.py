"""Running a profile as a ranked search: `matcher`'s scores, from whole posting lists at once."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from pyroaring import BitMap

from catalog.search.inverted import lists
from catalog.search.models import PostingList
from catalog.search.query import coordination
from catalog.search.query.coordination import NO_LINK, Postings
from sdi.profiles.weighted_terms import WeightedTerm, drop_duplicates

DocumentsBySum = dict[int, BitMap]
_PostingsByTermAndRole = dict[tuple[int | None, str], Postings]


class HitLevelRange(NamedTuple):
    """A run of hit levels that all let the same documents through."""

    lowest: int
    highest: int


class Ranking:
    """Documents by the sum of their best link: highest first, then newest. It can be paged."""

    def __init__(self, by_sum: DocumentsBySum) -> None:
        self.by_sum: DocumentsBySum = {}
        for total in sorted(by_sum, reverse=True):
            if by_sum[total]:
                self.by_sum[total] = by_sum[total]

    def __len__(self) -> int:
        return sum(map(len, self.by_sum.values()))

    def __getitem__(self, places: slice) -> list[int]:
        start, stop, _ = places.indices(len(self))
        document_ids = []
        for documents in self.by_sum.values():
            size = len(documents)
            for position in range(max(start, 0), min(stop, size)):
                document_ids.append(documents[size - 1 - position])
            start -= size
            stop -= size
        return document_ids

    def reaching(self, hit_level: int) -> "Ranking":
        """Return the ranking of the documents whose sum is at least the hit level."""
        return Ranking({total: ids for total, ids in self.by_sum.items() if total >= hit_level})

    def within(self, documents: BitMap) -> "Ranking":
        """Return the ranking of these documents only."""
        return Ranking({total: ids & documents for total, ids in self.by_sum.items()})

    def levels(self) -> list[HitLevelRange]:
        """Return the ranges of hit levels that give different results, highest first."""
        totals = [*self.by_sum, 0]
        return [HitLevelRange(lower + 1, total) for total, lower in pairwise(totals)]


def rank_documents(interests: Iterable[WeightedTerm], within: BitMap) -> Ranking:
    """Rank every document whose sum is 1 or more."""
    lines = drop_duplicates(interests)
    postings = _read_postings(lines)
    units_by_link = coordination.split_into_units(within, lists.get_documents_by_link())
    by_sum: defaultdict[int, BitMap] = defaultdict(BitMap)
    for link, units in units_by_link.items():
        for total, documents in _sum_weights(lines, link, units, postings).items():
            by_sum[total] |= documents
    return Ranking(_keep_best_sums(by_sum))


def _read_postings(lines: list[WeightedTerm]) -> _PostingsByTermAndRole:
    """Return the postings of the lines' terms. The empty role has those in any role."""
    term_ids: set[int] = set()
    for line in lines:
        term_ids.update(term.pk for term in line.terms)
    postings: _PostingsByTermAndRole = defaultdict(lambda: defaultdict(BitMap))
    rows = PostingList.objects.filter(field=lists.GENERIC, term__among=term_ids)
    for _, heading, _, documents in lists.read_lists(rows):
        for role in {"", heading.role}:
            postings[heading.term_id, role][heading.link] |= documents
    return postings


def _find_matching(
    line: WeightedTerm, link: str, units: BitMap, postings: _PostingsByTermAndRole
) -> BitMap:
    """Return the documents among `units` that have all the line's terms in this link."""
    for term in line.terms:
        by_link = postings[term.pk, line.role]
        units = units & (by_link[NO_LINK] | by_link[link])
    return units


def _sum_weights(
    lines: list[WeightedTerm], link: str, units: BitMap, postings: _PostingsByTermAndRole
) -> DocumentsBySum:
    """Group one link's documents by sum. All start at 0, and each line moves those it matches."""
    by_sum: defaultdict[int, BitMap] = defaultdict(BitMap, {0: units.copy()})
    for line in lines:
        matching = _find_matching(line, link, units, postings)
        if not matching:
            continue
        to_move = {total: documents & matching for total, documents in by_sum.items()}
        for total, documents in to_move.items():
            if documents:
                by_sum[total] -= documents
                by_sum[total + line.weight] |= documents
    return by_sum


def _keep_best_sums(by_sum: DocumentsBySum) -> DocumentsBySum:
    """Leave each document under its highest sum only, and drop sums below 1."""
    best = {}
    ranked = BitMap()
    for total in sorted(by_sum, reverse=True):
        if total > 0:
            best[total] = by_sum[total] - ranked
            ranked |= by_sum[total]
    return best
