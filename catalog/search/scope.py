"""Who sees which documents, as in `documents.queries`, but as sets to coordinate."""

from collections.abc import Collection, Iterable

from django.contrib.auth.models import AnonymousUser
from pyroaring import BitMap

from catalog.accounts.access import Access, may
from catalog.accounts.models import User
from catalog.documents.models import Document
from catalog.search.inverted import lists


def released() -> BitMap:
    unreleased = Document.objects.filter(status__in=[Document.Status.HELD, Document.Status.DRAFT])
    # In this order: a batch that is written meanwhile is then left out, not shown.
    every = lists.documents_under(lists.EVERY, value="")
    return every - BitMap(unreleased.order_by().values_list("pk", flat=True))


def visible(user: User | AnonymousUser) -> BitMap:
    documents = released()
    if may(user, Access.INDEXER):
        return documents
    hidden = lists.documents_under(lists.RESTRICTED, value="")
    if hidden and user.is_authenticated:
        listed = Document.circulation.through.objects.filter(user=user)
        hidden -= BitMap(listed.values_list("document", flat=True))
    return documents - hidden


def posted_on(term_ids: Iterable[int], field: str = lists.GENERIC) -> dict[int, BitMap]:
    """Each term's documents, in whatever link or role. A term with none is left out."""
    return lists.gathered("term", field=field, term__among=term_ids)


def count_postings(term_ids: Collection[int], user: User | AnonymousUser) -> dict[int, int]:
    posted = posted_on(term_ids)
    seen = visible(user) if posted else BitMap()
    return {pk: seen.intersection_cardinality(posted.get(pk, BitMap())) for pk in term_ids}
