"""Combining postings with AND, OR and NOT. The unit of matching is one link of one document."""

from collections.abc import Callable
from functools import reduce
from operator import and_, or_

from pyroaring import BitMap

from catalog.search.query.syntax import And, Clause, Not, Query

# Documents by link. Under NO_LINK are those in which a clause evaluate whatever the link.
Postings = dict[str, BitMap]
NO_LINK = ""


def merge_links(postings: Postings) -> BitMap:
    """Return the documents that are posted in any link."""
    return BitMap.union(BitMap(), *postings.values())


def split_into_units(collection: BitMap, linked: Postings) -> Postings:
    """Return the collection's documents by link. One with no links is a single unit."""
    units = {}
    for link, documents in linked.items():
        if link != NO_LINK:
            units[link] = documents & collection
    units[NO_LINK] = collection - merge_links(units)
    return units


def find_matching_units(
    query: Query, units: Postings, postings: Callable[[Clause], Postings]
) -> Postings:
    """Return, by link, the documents in which that link satisfies the query."""

    def evaluate(part: Query, link: str) -> BitMap:
        if isinstance(part, Clause):
            posted = postings(part)
            return units[link] & (posted.get(NO_LINK, BitMap()) | posted.get(link, BitMap()))
        if isinstance(part, Not):
            return units[link] - evaluate(part.operand, link)
        operator = and_ if isinstance(part, And) else or_
        return reduce(operator, (evaluate(operand, link) for operand in part.operands))

    return {link: evaluate(query, link) for link in units}
