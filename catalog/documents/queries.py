"""Reads of documents: the indexers' queue, and what documents are posted on."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from catalog.documents.models import Assignment, Document, InvalidTerm
from catalog.documents.visibility import released_documents


class Posting(NamedTuple):
    """A term that a document is posted on, and the assigned term that put it there."""

    term: int
    link: str
    role: str
    assigned: int


def unindexed_documents() -> QuerySet[Document]:
    """Return the indexers' queue. A document that waits for a proposed term is not in it."""
    assigned = Assignment.objects.filter(document=OuterRef("pk"))
    proposed = InvalidTerm.objects.filter(document=OuterRef("pk"), proposed_by__isnull=False)
    return released_documents().filter(~Exists(assigned), ~Exists(proposed))


def find_next_unindexed(after: Document | None = None) -> Document | None:
    """Return the queue's next document in accession order, going round to the start."""
    if after is None:
        return unindexed_documents().first()
    others = unindexed_documents().exclude(pk=after.pk)
    return others.filter(accession_key__gt=after.accession_key).first() or others.first()


def uses_links(document_ids: Collection[int] | None = None) -> bool:
    """Return whether any of these documents, or of the whole library, has a term in a link.

    Links are optional, and a library that uses none is not shown them.
    """
    linked = Assignment.objects.exclude(link="")
    if document_ids is not None:
        linked = linked.filter(document__among=document_ids)
    return linked.exists()


def load_postings(document_ids: Iterable[int]) -> dict[int, list[Posting]]:
    """Return each document's assignments with their generic postings."""
    rows = Assignment.objects.filter(document__among=document_ids).values_list(
        "document", "term__closure_up__posts_on", "link", "role", "term"
    )
    postings = defaultdict(list)
    for document_id, term_id, link, role, assigned_id in rows:
        postings[document_id].append(Posting(term_id, link, role, assigned_id))
    return dict(postings)


def group_into_units(postings: Iterable[Posting]) -> dict[str, list[Posting]]:
    """Return the units of matching, by link. A posting with no link holds in all of them."""
    by_link = defaultdict(list)
    for posting in postings:
        by_link[posting.link].append(posting)
    unlinked = by_link.pop("", [])
    if not by_link:
        return {"": unlinked}
    return {link: by_link[link] + unlinked for link in sorted(by_link)}
