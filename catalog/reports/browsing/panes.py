"""The dual dictionary on screen: two terms side by side, with their common numbers marked."""

import string
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from pyroaring import BitMap

from catalog.reports.compiling.terminal_digits import Posting
from catalog.search.query.coordination import NO_LINK, Postings, find_matching_units, merge_links
from catalog.search.query.evaluation import Search
from catalog.search.query.syntax import BadQuery, Clause, format_query


class PostingCell(NamedTuple):
    document_id: int
    printed: str
    is_common: bool  # In the same link under the other term.
    is_near: bool  # Under the other term, but in another link.


@dataclass
class Pane:
    """One term, with an optional role, and its postings by link."""

    typed: str
    role: str = ""
    fault: BadQuery | None = None
    postings: Postings = field(default_factory=dict)
    rows: list[tuple[PostingCell | None, ...]] = field(default_factory=list)
    without_digit: list[PostingCell] = field(default_factory=list)

    @property
    def query(self) -> str:
        return format_query(Clause("term", self.typed, self.role or None))

    @property
    def documents(self) -> BitMap:
        return merge_links(self.postings)

    def look_up(self, within: BitMap) -> None:
        """Find the term's postings among these documents, or keep the error in `fault`."""
        try:
            search = Search(self.query)
        except BadQuery as error:
            self.fault = error
            return
        postings_by_clause = search.postings

        # A compound reference has several terms, and stands only where all of them hold.
        self.postings = {}
        for link, matching_ids in search.matching_units(within).items():
            posted_ids = BitMap()
            for postings in postings_by_clause.values():
                posted_ids |= postings.get(link, BitMap())
            self.postings[link] = matching_ids & posted_ids
        unlinked = find_matching_units(
            search.query, {NO_LINK: within}, postings_by_clause.__getitem__
        )
        self.postings |= unlinked

    def lay_out(self, accessions: Mapping[int, str], other: "Pane") -> None:
        """Arrange these documents' postings in ten columns, marking those that `other` shares."""
        columns = defaultdict(list)
        other_ids = other.documents
        links = sorted(self.postings)
        for document_id, accession in accessions.items():
            for link in links:
                if document_id not in self.postings[link]:
                    continue
                is_common = other._has_posting(document_id, link)
                is_near = not is_common and document_id in other_ids
                posting = Posting(0, link, accession)
                cell = PostingCell(document_id, posting.printed, is_common, is_near)
                columns[posting.digit].append(cell)
        self.without_digit = columns[""]
        digit_columns = [columns[digit] for digit in string.digits]
        self.rows = list(zip_longest(*digit_columns))

    def _has_posting(self, document_id: int, link: str) -> bool:
        """Return whether the document is posted in this link. No link stands for every link."""
        if link == NO_LINK:
            return any(document_id in posted_ids for posted_ids in self.postings.values())
        if document_id in self.postings.get(NO_LINK, ()):
            return True
        return document_id in self.postings.get(link, ())


def find_common_documents(one: Pane, other: Pane) -> BitMap:
    """Return the ids of the documents that have both terms in one link."""
    common_ids = one.postings.get(NO_LINK, BitMap()) & other.documents
    common_ids |= other.postings.get(NO_LINK, BitMap()) & one.documents
    for link, posted_ids in one.postings.items():
        common_ids |= posted_ids & other.postings.get(link, BitMap())
    return common_ids
