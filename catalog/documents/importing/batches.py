"""Lets one import run at a time, and discards the batches that an import abandoned."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.files import locks
from django.db import transaction

from catalog.database import chunked
from catalog.documents.editing.records import delete_documents
from catalog.documents.models import Batch, Document

DOCUMENTS_PER_TRANSACTION = 500


@contextmanager
def import_lock() -> Iterator[None]:
    """Wait for any other import to end. The system frees the lock of a process that is killed."""
    with (settings.DATA_DIR / "import.lock").open("ab") as file:
        locks.lock(file, locks.LOCK_EX)
        try:
            yield
        finally:
            locks.unlock(file)


def discard_unreleased() -> None:
    """Delete the unreleased batches. Call this only in `import_lock`, when none is in progress."""
    held = Document.objects.filter(status=Document.Status.HELD)
    for chunk in chunked(list(held.values_list("pk", flat=True)), DOCUMENTS_PER_TRANSACTION):
        with transaction.atomic():
            delete_documents(held.filter(pk__among=chunk))
    Batch.objects.filter(released_at=None, documents=None).delete()
