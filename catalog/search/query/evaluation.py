"""Running a query against the inverted file."""

from functools import cached_property

from django.db.models import QuerySet
from pyroaring import BitMap

from catalog.documents.models import Document, OwnField
from catalog.documents.own_fields.queries import get_own_fields
from catalog.errors import Refusal
from catalog.search import scope
from catalog.search.fields import FINDERS
from catalog.search.inverted import lists
from catalog.search.inverted.own_fields import find_by_own_field
from catalog.search.query import coordination
from catalog.search.query.coordination import NO_LINK, Postings
from catalog.search.query.resolution import TermClause, resolve
from catalog.search.query.syntax import BadQuery, Clause, Query, iter_clauses, parse
from catalog.thesaurus.models import Vocabulary


class Search:
    """A resolved query, with the postings of its clauses. Raises `BadQuery`.

    Unless it is `for_staff`, it knows nothing of the fields that are for staff only.
    """

    def __init__(
        self, text: str, vocabulary: Vocabulary | None = None, *, for_staff: bool = False
    ) -> None:
        own_fields = get_own_fields(for_staff) if ":" in text else {}
        self.query = resolve(parse(text, own_fields), vocabulary)
        self.postings = {}
        for clause, _ in iter_clauses(self.query):
            self.postings[clause] = _find_postings(clause, own_fields)

    def hits(self, within: BitMap, any_link: bool = False, part: Query | None = None) -> BitMap:
        """Return the documents that match the query, or one part of it.

        With `any_link`, terms need not share a link.
        """
        return coordination.merge_links(self.matching_units(within, any_link, part))

    def matching_units(
        self, within: BitMap, any_link: bool = False, part: Query | None = None
    ) -> Postings:
        """Return the same documents as `hits`, by the link in which they match."""
        if any_link:
            postings = self._merged_postings
            units = coordination.split_into_units(within, {})
        else:
            postings = self.postings
            units = coordination.split_into_units(within, self._documents_by_link)
        return coordination.find_matching_units(part or self.query, units, postings.__getitem__)

    @cached_property
    def _documents_by_link(self) -> Postings:
        return lists.get_documents_by_link()

    @cached_property
    def _merged_postings(self) -> dict[Clause, Postings]:
        merged = {}
        for clause, postings in self.postings.items():
            merged[clause] = {NO_LINK: coordination.merge_links(postings)}
        return merged


def find_documents(
    query: str,
    within: QuerySet[Document],
    *,
    vocabulary: Vocabulary | None = None,
    any_link: bool = False,
    for_staff: bool = False,
) -> QuerySet[Document]:
    """Narrow `within` to the released documents that the query finds."""
    hits = Search(query, vocabulary, for_staff=for_staff).hits(scope.released(), any_link)
    return within.filter(pk__among=hits)


def _find_postings(clause: Clause, own_fields: dict[str, OwnField]) -> Postings:
    if isinstance(clause, TermClause):
        return _find_term_postings(clause)
    try:
        if clause.field in own_fields:
            return {NO_LINK: find_by_own_field(own_fields[clause.field], clause.value)}
        return {NO_LINK: FINDERS[clause.field](clause.value)}
    except Refusal as refusal:
        raise BadQuery(str(refusal), clause.span) from None


def _find_term_postings(clause: TermClause) -> Postings:
    conditions: dict[str, object] = {"field": lists.GENERIC, "term": clause.term}
    if clause.field == "only":
        conditions["field"] = lists.ASSIGNED
    if clause.field == "major":
        conditions["major"] = True
    if clause.role is not None:
        conditions["role"] = clause.role
    return lists.group_documents("link", **conditions)
