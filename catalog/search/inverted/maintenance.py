"""Keeping the inverted file up to date, rebuilding it, and verifying it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from django.db import transaction
from django.db.models.signals import post_save
from pyroaring import BitMap

from catalog.database import chunked
from catalog.documents import signals
from catalog.documents.models import Document
from catalog.search.inverted import full_text, lists, records, stems, terms
from catalog.search.models import PostedRecord, PostedTerms, PostingList
from catalog.thesaurus.signals import closure_changed

CHUNK_SIZE = 10_000


def connect_signals() -> None:
    post_save.connect(_on_saved, sender=Document)
    signals.records_changed.connect(_on_records_changed)
    signals.postings_moved.connect(_on_postings_moved)
    signals.documents_deleted.connect(_on_records_changed)
    signals.documents_deleted.connect(_on_postings_moved)
    signals.file_texts_changed.connect(_on_file_texts_changed)
    closure_changed.connect(_on_closure_changed)


@transaction.atomic
def rebuild() -> None:
    for model in (PostingList, PostedRecord, PostedTerms):
        model._default_manager.all().delete()
    full_text.clear()
    for chunk in chunked(_get_all_document_ids(), CHUNK_SIZE):
        records.post_records(chunk)
        terms.post_terms(chunk)
    stems.rebuild(_get_all_document_ids())


def find_differences() -> Iterator[str]:
    """Yield a message for each way in which the file disagrees with the documents and closure."""
    all_ids = _get_all_document_ids()
    stale = BitMap(PostedRecord.objects.values_list("pk", flat=True)) - all_ids
    stale |= BitMap(PostedTerms.objects.values_list("pk", flat=True)) - all_ids
    stale |= full_text.get_indexed_ids() ^ all_ids
    expected: defaultdict[lists.PostingHeading, BitMap] = defaultdict(BitMap)
    for chunk in chunked(all_ids, CHUNK_SIZE):
        current_records, _ = records.compute_records(chunk)
        current_terms = terms.read_current_assignments(chunk)
        posted_records = records.load_posted_records(chunk)
        posted_terms = terms.read_posted_assignments(chunk)
        for pk in chunk:
            if current_records.get(pk) != posted_records.get(pk):
                stale.add(pk)
            if current_terms.get(pk) != posted_terms.get(pk):
                stale.add(pk)
        for headings in (
            records.group_by_heading(current_records),
            terms.group_by_heading(current_terms),
        ):
            for heading, document_ids in headings.items():
                expected[heading].update(document_ids)
    if stale:
        yield f"The search index is out of date for {len(stale):,} documents."
    if wrong_count := _count_wrong_lists(lists.split_into_blocks(expected)):
        yield f"{wrong_count:,} posting lists are not what the documents imply."
    yield from stems.find_differences(all_ids)


def _count_wrong_lists(expected: lists.ListsByBlock) -> int:
    """Count the lists that differ, are superfluous or are missing. `expected` is consumed."""
    count = 0
    for _, heading, block, documents in lists.read_lists(PostingList.objects.all()):
        if expected.pop((heading, block), None) != documents:
            count += 1
    return count + len(expected)


def _get_all_document_ids() -> BitMap:
    return BitMap(Document.objects.order_by().values_list("pk", flat=True))


def _on_saved(instance: Document, raw: bool, **_: Any) -> None:
    if not raw:
        _on_records_changed([instance.pk])


@transaction.atomic(savepoint=False)
def _on_records_changed(document_ids: Collection[int], **_: Any) -> None:
    for chunk in chunked(document_ids, CHUNK_SIZE):
        records.post_records(chunk)
        stems.post_record_stems(chunk)


@transaction.atomic(savepoint=False)
def _on_file_texts_changed(document_ids: Collection[int], **_: Any) -> None:
    stems.post_file_stems(document_ids)


def _on_postings_moved(document_ids: Collection[int], **_: Any) -> None:
    for chunk in chunked(document_ids, CHUNK_SIZE):
        terms.post_terms(chunk)


def _on_closure_changed(moved: Mapping[int, Iterable[int]], **_: Any) -> None:
    terms.rebuild_generic_postings(moved)
