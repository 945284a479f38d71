"""Keeping the inverted file in step, making it anew, and comparing it with the truth."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from django.db import transaction
from django.db.models.signals import post_save
from pyroaring import BitMap

from catalog.database import chunked
from catalog.documents import signals
from catalog.documents.models import Document
from catalog.search.inverted import full_text, lists, records, terms
from catalog.search.models import PostedRecord, PostedTerms, PostingList
from catalog.thesaurus.signals import closure_changed

DOCUMENTS_AT_ONCE = 10_000


def connect() -> None:
    post_save.connect(_on_saved, sender=Document)
    signals.records_changed.connect(_on_records_changed)
    signals.postings_moved.connect(_on_postings_moved)
    signals.documents_deleted.connect(_on_records_changed)
    signals.documents_deleted.connect(_on_postings_moved)
    closure_changed.connect(_on_closure_changed)


@transaction.atomic
def rebuild() -> None:
    for model in (PostingList, PostedRecord, PostedTerms):
        model._default_manager.all().delete()
    full_text.clear()
    for chunk in chunked(_every_document(), DOCUMENTS_AT_ONCE):
        records.post_records(chunk)
        terms.post_terms(chunk)


def differences() -> Iterator[str]:
    """Where the inverted file is not what the documents and the closure imply."""
    every = _every_document()
    implied: defaultdict[lists.Heading, BitMap] = defaultdict(BitMap)
    stale = BitMap(PostedRecord.objects.values_list("pk", flat=True)) - every
    stale |= BitMap(PostedTerms.objects.values_list("pk", flat=True)) - every
    stale |= full_text.every_document() ^ every
    for chunk in chunked(every, DOCUMENTS_AT_ONCE):
        (described, _), assigned = records.records_now(chunk), terms.assigned_now(chunk)
        posted, posted_terms = records.records_as_posted(chunk), terms.assigned_as_posted(chunk)
        stale.update(pk for pk in chunk if described.get(pk) != posted.get(pk))
        stale.update(pk for pk in chunk if assigned.get(pk) != posted_terms.get(pk))
        for headings in (records.headings_of(described), terms.headings_of(assigned)):
            for heading, document_ids in headings.items():
                implied[heading].update(document_ids)
    if stale:
        yield f"The search index is out of date for {len(stale):,} documents."
    expected, wrong = lists.in_blocks(implied), 0
    for _, heading, block, documents in lists.stored(PostingList.objects.all()):
        wrong += expected.pop((heading, block), None) != documents
    if wrong or expected:
        yield f"{wrong + len(expected):,} posting lists are not what the documents imply."


def _every_document() -> BitMap:
    return BitMap(Document.objects.order_by().values_list("pk", flat=True))


def _on_saved(instance: Document, raw: bool, **_: Any) -> None:
    if not raw:
        _on_records_changed([instance.pk])


@transaction.atomic(savepoint=False)
def _on_records_changed(document_ids: Collection[int], **_: Any) -> None:
    for chunk in chunked(document_ids, DOCUMENTS_AT_ONCE):
        records.post_records(chunk)


def _on_postings_moved(document_ids: Collection[int], **_: Any) -> None:
    for chunk in chunked(document_ids, DOCUMENTS_AT_ONCE):
        terms.post_terms(chunk)


def _on_closure_changed(moved: Mapping[int, Iterable[int]], **_: Any) -> None:
    terms.repost_generically(moved)
