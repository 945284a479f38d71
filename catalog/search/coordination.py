"""Coordinating postings. The unit of matching is one link of one document."""

from collections.abc import Callable
from functools import reduce
from operator import and_, or_

from pyroaring import BitMap

from catalog.search.syntax import And, Clause, Not, Query

# Documents by link. Under NO_LINK are those in which a clause holds whatever the link.
Postings = dict[str, BitMap]
NO_LINK = ""


def in_any_link(postings: Postings) -> BitMap:
    return BitMap.union(BitMap(), *postings.values())


def units_of(collection: BitMap, linked: Postings) -> Postings:
    """The documents that have each link. One with no links is a single unit."""
    units = {link: having & collection for link, having in linked.items() if link != NO_LINK}
    return units | {NO_LINK: collection - in_any_link(units)}


def matching_units(
    query: Query, units: Postings, postings: Callable[[Clause], Postings]
) -> Postings:
    def holds(part: Query, link: str) -> BitMap:
        if isinstance(part, Clause):
            posted = postings(part)
            return units[link] & (posted.get(NO_LINK, BitMap()) | posted.get(link, BitMap()))
        if isinstance(part, Not):
            return units[link] - holds(part.operand, link)
        combine = and_ if isinstance(part, And) else or_
        return reduce(combine, (holds(operand, link) for operand in part.operands))

    return {link: holds(query, link) for link in units}
