"""Running a query."""

from functools import cached_property

from django.db.models import QuerySet
from pyroaring import BitMap

from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.search import coordination, scope
from catalog.search.coordination import NO_LINK, Postings
from catalog.search.fields import FINDERS
from catalog.search.inverted import lists
from catalog.search.reading import TermClause, read_query
from catalog.search.syntax import BadQuery, Clause, Query, clauses
from catalog.thesaurus.models import Vocabulary


class Search:
    """A query as this library reads it, with the postings of its clauses. Raises `BadQuery`."""

    def __init__(self, text: str, vocabulary: Vocabulary | None = None) -> None:
        self.query = read_query(text, vocabulary)
        self.postings = {clause: _postings(clause) for clause, _ in clauses(self.query)}

    def hits(self, within: BitMap, any_link: bool = False, part: Query | None = None) -> BitMap:
        """Of the whole query, or of one part. With `any_link`, terms need not share a link."""
        return coordination.in_any_link(self.matching_units(within, any_link, part))

    def matching_units(
        self, within: BitMap, any_link: bool = False, part: Query | None = None
    ) -> Postings:
        postings = self._merged if any_link else self.postings
        units = coordination.units_of(within, {} if any_link else self._linked)
        return coordination.matching_units(part or self.query, units, postings.__getitem__)

    @cached_property
    def _linked(self) -> Postings:
        return lists.gathered("link", field=lists.LINKED, value="")

    @cached_property
    def _merged(self) -> dict[Clause, Postings]:
        return {
            clause: {NO_LINK: coordination.in_any_link(postings)}
            for clause, postings in self.postings.items()
        }


def find(
    query: str,
    within: QuerySet[Document],
    *,
    vocabulary: Vocabulary | None = None,
    any_link: bool = False,
) -> QuerySet[Document]:
    return within.filter(pk__among=Search(query, vocabulary).hits(scope.released(), any_link))


def _postings(clause: Clause) -> Postings:
    if isinstance(clause, TermClause):
        conditions: dict[str, object] = {"major": True} if clause.field == "major" else {}
        if clause.role is not None:
            conditions["role"] = clause.role
        field = lists.ASSIGNED if clause.field == "only" else lists.GENERIC
        return lists.gathered("link", field=field, term=clause.term, **conditions)
    try:
        return {NO_LINK: FINDERS[clause.field](clause.value)}
    except Refusal as refusal:
        raise BadQuery(str(refusal), clause.span) from None
