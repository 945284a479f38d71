"""Which documents a person may see, and what they are posted on."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from django.contrib.auth.models import AnonymousUser
from django.db.models import Exists, OuterRef, Q, QuerySet

from catalog.accounts.access import Access, may
from catalog.accounts.models import User
from catalog.documents.models import Assignment, Document, InvalidTerm


class Posting(NamedTuple):
    """A term that a document is posted on, and the assigned term that put it there."""

    term: int
    link: str
    role: str
    assigned: int


def released_documents() -> QuerySet[Document]:
    """The whole collection, as commands see it. Pages use `visible_documents`."""
    return Document.objects.filter(status=Document.Status.RELEASED)


def editable_documents() -> QuerySet[Document]:
    """What indexers may open: drafts too."""
    return Document.objects.exclude(status=Document.Status.HELD)


def openable_documents(user: User | AnonymousUser) -> QuerySet[Document]:
    """Those whose page and file the person may open."""
    return editable_documents() if may(user, Access.INDEXER) else visible_documents(user)


def unindexed_documents() -> QuerySet[Document]:
    """The indexers' queue. A document that waits for a proposed term has been dealt with."""
    assigned = Assignment.objects.filter(document=OuterRef("pk"))
    proposed = InvalidTerm.objects.filter(document=OuterRef("pk"), proposed_by__isnull=False)
    return released_documents().filter(~Exists(assigned), ~Exists(proposed))


def next_unindexed(after: Document | None = None) -> Document | None:
    """In accession order, going round to the start."""
    if after is None:
        return unindexed_documents().first()
    others = unindexed_documents().exclude(pk=after.pk)
    return others.filter(accession_key__gt=after.accession_key).first() or others.first()


def visible_documents(user: User | AnonymousUser) -> QuerySet[Document]:
    """Every search, count, notice and printed index for a person starts from these."""
    documents = released_documents()
    if not user.is_authenticated:
        return documents.filter(restricted=False)
    if user.is_indexer:
        return documents
    circulated = Document.circulation.through.objects.filter(user=user).values("document")
    return documents.filter(Q(restricted=False) | Q(pk__in=circulated))


def postings_of(document_ids: Iterable[int]) -> dict[int, list[Posting]]:
    """Each document's assignments with their generic postings."""
    rows = Assignment.objects.filter(document__among=document_ids).values_list(
        "document", "term__closure_up__posts_on", "link", "role", "term"
    )
    postings = defaultdict(list)
    for document_id, term_id, link, role, assigned in rows:
        postings[document_id].append(Posting(term_id, link, role, assigned))
    return dict(postings)


def units(postings: Iterable[Posting]) -> dict[str, list[Posting]]:
    """The units of matching, by link. A posting with no link holds in all of them."""
    by_link = defaultdict(list)
    for posting in postings:
        by_link[posting.link].append(posting)
    shared = by_link.pop("", [])
    return {link: own + shared for link, own in sorted(by_link.items())} or {"": shared}
