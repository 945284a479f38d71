"""Running a query."""

from functools import cache

from django.db.models import QuerySet
from pyroaring import BitMap

from catalog.documents.models import Assignment, Document
from catalog.search import coordination
from catalog.search.coordination import NO_LINK, Postings
from catalog.search.reading import TermClause, read
from catalog.search.syntax import Clause, parse
from catalog.thesaurus.models import Vocabulary


def find(
    query: str,
    within: QuerySet[Document],
    *,
    vocabulary: Vocabulary | None = None,
    any_link: bool = False,
) -> QuerySet[Document]:
    """The hits among `within`. With `any_link`, terms need not share a link."""

    @cache
    def postings(clause: Clause) -> Postings:
        found = _postings(clause)
        return {NO_LINK: coordination.in_any_link(found)} if any_link else found

    links = Assignment.objects.none() if any_link else Assignment.objects.exclude(link=NO_LINK)
    units = coordination.units_of(
        BitMap(within.order_by().values_list("pk", flat=True)),
        coordination.by_link(links.order_by().values_list("link", "document").distinct()),
    )
    hits = coordination.matching_units(read(parse(query), vocabulary), units, postings)
    return within.filter(pk__among=coordination.in_any_link(hits))


def _postings(clause: Clause) -> Postings:
    assert isinstance(clause, TermClause)
    if clause.field == "only":
        assignments = Assignment.objects.filter(term=clause.term)
    else:
        assignments = Assignment.objects.filter(term__closure_up__posts_on=clause.term)
    if clause.field == "major":
        assignments = assignments.filter(major=True)
    if clause.role is not None:
        assignments = assignments.filter(role=clause.role)
    return coordination.by_link(assignments.order_by().values_list("link", "document"))
