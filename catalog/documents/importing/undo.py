"""Undoes an import: removes what it added, and restores what it updated."""

from django.db import transaction
from django.db.models import Max, Q, QuerySet

from catalog.accounts.models import User
from catalog.documents.editing.records import delete_documents
from catalog.documents.history.revisions import UNDO_PREFIX, undo
from catalog.documents.importing.batches import import_lock
from catalog.documents.models import Amendment, Batch, Document
from catalog.errors import Refusal
from catalog.words import format_count


def get_updated_documents(batch: Batch) -> QuerySet[Document]:
    """Return the documents that the import updated, unless that update has been undone."""
    if batch.revision is None or batch.revision.undone:
        return Document.objects.none()
    return Document.objects.filter(amendments__revision=batch.revision)


def get_edited_documents(batch: Batch) -> QuerySet[Document]:
    """Return the import's documents that have been edited since."""
    return Document.objects.filter(pk__in=_get_later_edits(batch).values("document"))


def get_last_edit_id(batch: Batch) -> int:
    """Return the id of the latest edit to any of the import's documents, or 0."""
    return _get_later_edits(batch).aggregate(key=Max("pk"))["key"] or 0


def undo_import(batch_id: int, keep_edited: bool, seen_edit: int, actor: User | None) -> list[str]:
    """Undo the whole import or nothing, and return sentences that say what was done.

    `seen_edit` is what `get_last_edit_id` returned when the person was warned.
    """
    with import_lock(), transaction.atomic():
        batch = Batch.objects.released().filter(pk=batch_id).first()
        if batch is None:
            raise Refusal("That import has been undone already.")
        if get_last_edit_id(batch) > seen_edit:
            raise Refusal(
                "One of the import’s documents has just been edited, so nothing was undone. "
                "Open the import again to see which."
            )
        # What was merged into a document may have come from elsewhere, and would go with it.
        survivors = list(batch.documents.filter(merges__isnull=False).distinct())
        to_remove = batch.documents.filter(merges__isnull=True)
        if keep_edited:
            to_remove = to_remove.exclude(pk__in=get_edited_documents(batch))
        removed = to_remove.count()
        restored = get_updated_documents(batch).count()
        if restored and batch.revision:
            undo(batch.revision, actor, alerts=False)
        delete_documents(to_remove)
        kept = batch.documents.count()
        batch.delete()
    lines = [f"{format_count(removed, 'document')} removed."]
    if restored:
        lines.append(f"{format_count(restored, 'updated document')} restored.")
    if kept:
        lines.append(f"{format_count(kept, 'edited document')} kept.")
    if not keep_edited:
        for survivor in survivors:
            lines.append(f"Document {survivor.accession} is kept: another was merged into it.")
    return lines


def _get_later_edits(batch: Batch) -> QuerySet[Amendment]:
    """Return the edits since the import, without those that were undone or that undo another."""
    after_import = Q(document__batch=batch)
    if batch.revision_id:
        after_import |= Q(document__in=get_updated_documents(batch), revision__gt=batch.revision_id)
    edits = Amendment.objects.filter(after_import, revision__undone=False)
    return edits.exclude(revision__description__startswith=UNDO_PREFIX)
