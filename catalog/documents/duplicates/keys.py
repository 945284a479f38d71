"""Keeps the stored keys by which a record's candidates are found without reading the library."""

from collections.abc import Collection, Iterator
from typing import Any

from django.db import transaction

from catalog.database import chunked, insert_rows
from catalog.documents.duplicates.citations import KEY_COLUMNS, Citation
from catalog.documents.models import Author, Document, DuplicateKey, Merge
from catalog.formats.documents.record import DocumentRecord
from catalog.words import format_count

_DOCUMENTS_PER_QUERY = 5000


def _compute_own_keys(document_ids: Collection[int]) -> set[tuple[int, int]]:
    """Return pairs of document id and key."""
    authors = Author.objects.filter(document__among=document_ids, position=0)
    first_authors = dict(authors.order_by().values_list("document", "name"))
    keys: set[tuple[int, int]] = set()
    documents = Document.objects.filter(pk__among=document_ids).order_by()
    for row in map(dict, documents.values("pk", *KEY_COLUMNS)):
        pk = row.pop("pk")
        record = DocumentRecord(**row, authors=[first_authors.get(pk, "")])
        keys.update((pk, key) for key in Citation(record).keys)
    return keys


@transaction.atomic(savepoint=False)
def update_keys(document_ids: Collection[int], **_: Any) -> None:
    for chunk in chunked(document_ids, _DOCUMENTS_PER_QUERY):
        DuplicateKey.objects.filter(document__among=chunk).delete()
        insert_rows(DuplicateKey, ("document_id", "key"), sorted(_compute_all_keys(chunk)))


def on_document_saved(instance: Document, raw: bool, **_: Any) -> None:
    if not raw:
        update_keys([instance.pk])


def rebuild_keys() -> None:
    update_keys(_list_document_ids())


def verify_keys() -> Iterator[str]:
    stale_ids: set[int] = set()
    for chunk in chunked(_list_document_ids(), _DOCUMENTS_PER_QUERY):
        stored = DuplicateKey.objects.filter(document__among=chunk).values_list("document", "key")
        stale_ids.update(pk for pk, _ in _compute_all_keys(chunk) ^ set(stored))
    if stale_ids:
        documents = format_count(len(stale_ids), "document")
        yield f"The keys that find duplicates are out of date for {documents}."


def _compute_all_keys(document_ids: list[int]) -> set[tuple[int, int]]:
    """Return the documents' own keys, and those of the records that were merged into them."""
    keys = _compute_own_keys(document_ids)
    merges = Merge.objects.filter(survivor__among=document_ids)
    for pk, states in merges.values_list("survivor", "states"):
        for state in states:
            values = {name: state["fields"][name] for name in (*KEY_COLUMNS, "authors")}
            keys.update((pk, key) for key in Citation(DocumentRecord(**values)).keys)
    return keys


def _list_document_ids() -> list[int]:
    return list(Document.objects.order_by("pk").values_list("pk", flat=True))
