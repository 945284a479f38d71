"""Undoing an import: what it added is removed, and what it updated is restored."""

from django.db import transaction
from django.db.models import Max, Q, QuerySet

from catalog.accounts.models import User
from catalog.documents.editing import delete_documents
from catalog.documents.importing.batches import import_lock
from catalog.documents.models import Amendment, Batch, Document
from catalog.documents.revisions import UNDOING, undo
from catalog.errors import Refusal
from catalog.words import counted


def get_updated_documents(batch: Batch) -> QuerySet[Document]:
    """Those whose update still stands."""
    if batch.revision is None or batch.revision.undone:
        return Document.objects.none()
    return Document.objects.filter(amendments__revision=batch.revision)


def get_edited_documents(batch: Batch) -> QuerySet[Document]:
    return Document.objects.filter(pk__in=_later_edits(batch).values("document"))


def get_last_edit_id(batch: Batch) -> int:
    """Changes whenever another of the batch's documents is edited."""
    return _later_edits(batch).aggregate(key=Max("pk"))["key"] or 0


def undo_import(batch_id: int, keep_edited: bool, seen_edit: int, actor: User | None) -> list[str]:
    """All or nothing. `seen_edit` is `last_edit` as it was when the person was warned."""
    with import_lock(), transaction.atomic():
        batch = Batch.objects.released().filter(pk=batch_id).first()
        if batch is None:
            raise Refusal("That import has been undone already.")
        if get_last_edit_id(batch) > seen_edit:
            raise Refusal(
                "One of the import’s documents has just been edited, so nothing was undone. "
                "Open the import again to see which."
            )
        going = batch.documents.all()
        if keep_edited:
            going = going.exclude(pk__in=get_edited_documents(batch))
        removed, restored = going.count(), get_updated_documents(batch).count()
        if restored and batch.revision:
            undo(batch.revision, actor, alerts=False)
        delete_documents(going)
        kept = batch.documents.count()
        batch.delete()
    lines = [f"{counted(removed, 'document')} removed."]
    if restored:
        lines.append(f"{counted(restored, 'updated document')} restored.")
    if kept:
        lines.append(f"{counted(kept, 'edited document')} kept.")
    return lines


def _later_edits(batch: Batch) -> QuerySet[Amendment]:
    """An edit that was undone counts for nothing, and neither does its undoing."""
    own = Q(document__batch=batch)
    if batch.revision_id:
        own |= Q(document__in=get_updated_documents(batch), revision__gt=batch.revision_id)
    standing = Amendment.objects.filter(own, revision__undone=False)
    return standing.exclude(revision__description__startswith=UNDOING)
