"""The dual dictionary on screen: two terms side by side, with their common numbers marked."""

import string
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from pyroaring import BitMap

from catalog.reports.compiling.terminal_digits import Posting
from catalog.search.coordination import NO_LINK, Postings, in_any_link, matching_units
from catalog.search.finding import Search
from catalog.search.syntax import BadQuery, Clause, write


class PostingCell(NamedTuple):
    document_id: int
    printed: str
    is_common: bool  # In the same link under the other term.
    is_near: bool  # Under the other term, but in another link.


@dataclass
class Pane:
    typed: str
    role: str = ""
    fault: BadQuery | None = None
    postings: Postings = field(default_factory=dict)
    rows: list[tuple[PostingCell | None, ...]] = field(default_factory=list)
    without_digit: list[PostingCell] = field(default_factory=list)

    @property
    def query(self) -> str:
        return write(Clause("term", self.typed, self.role or None))

    @property
    def documents(self) -> BitMap:
        return in_any_link(self.postings)

    def look_up(self, within: BitMap) -> None:
        try:
            search = Search(self.query)
        except BadQuery as fault:
            self.fault = fault
            return
        own = search.postings

        def posted_in(link: str) -> BitMap:
            return BitMap.union(BitMap(), *(each.get(link, BitMap()) for each in own.values()))

        # A compound reference has several terms, and stands only where all of them hold.
        linked = search.matching_units(within)
        self.postings = {link: holding & posted_in(link) for link, holding in linked.items()}
        self.postings |= matching_units(search.query, {NO_LINK: within}, own.__getitem__)

    def lay_out(self, accessions: Mapping[int, str], other: "Pane") -> None:
        columns = defaultdict(list)
        elsewhere, links = other.documents, sorted(self.postings)
        for pk, accession in accessions.items():
            for link in (link for link in links if pk in self.postings[link]):
                meets = other.postings if link == NO_LINK else (NO_LINK, link)
                is_common = any(pk in other.postings.get(each, ()) for each in meets)
                posting = Posting(0, link, accession)
                cell = PostingCell(
                    pk, posting.printed, is_common, not is_common and pk in elsewhere
                )
                columns[posting.digit].append(cell)
        self.without_digit = columns[""]
        self.rows = list(zip_longest(*(columns[digit] for digit in string.digits)))


def find_common_documents(one: Pane, other: Pane) -> BitMap:
    bare = (one.postings.get(NO_LINK, BitMap()) & other.documents) | (
        other.postings.get(NO_LINK, BitMap()) & one.documents
    )
    return bare.union(
        bare, *(each & other.postings.get(link, BitMap()) for link, each in one.postings.items())
    )
