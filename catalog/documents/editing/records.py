"""Saves what the indexing form holds, and deletes documents."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from django.db import transaction
from django.db.models import QuerySet

from catalog.accounts.models import User
from catalog.documents import attachments
from catalog.documents.compounds.editing import set_compounds
from catalog.documents.editing.accessions import generate_accessions
from catalog.documents.editing.indexing import (
    IndexingLine,
    mark_for_alerts,
    set_authors,
    set_indexing,
)
from catalog.documents.files.editing import change_files
from catalog.documents.files.history import list_file_keys
from catalog.documents.history.revisions import record_revision
from catalog.documents.models import UNTITLED, Amendment, Attachment, Document, Revision
from catalog.documents.signals import documents_deleted
from catalog.formats.documents.record import CompoundRecord


@dataclass
class DocumentEdit:
    """What is saved with a document, besides its own columns."""

    authors: Sequence[str] = ()
    circulation: Iterable[User] = ()
    lines: Iterable[IndexingLine] = ()
    upload: attachments.Upload | None = None  # Replaces the first file.
    as_draft: bool = False
    compounds: Sequence[CompoundRecord] | None = None  # None leaves them as they are.
    added_files: Sequence[attachments.Upload] = ()
    removed_file_keys: Collection[str] = ()


@transaction.atomic
def save_document(document: Document, edit: DocumentEdit, actor: User | None) -> None:
    """Save a document with its edit, and record it in the history.

    A document that has been released does not become a draft again.
    """
    is_new = document.pk is None
    was_released = not is_new and document.status == Document.Status.RELEASED
    if not was_released:
        document.status = Document.Status.DRAFT if edit.as_draft else Document.Status.RELEASED
    document.accession = document.accession or next(generate_accessions())
    document.title = document.title or UNTITLED
    if edit.upload:
        attachments.make_permanent(edit.upload)
        document.attachment = edit.upload.key
        document.attachment_name = edit.upload.name
    edited_ids = [] if is_new else [document.pk]
    with record_revision(edited_ids, actor, "Edited"):
        document.save()
        document.circulation.set(edit.circulation)
        if edit.added_files or edit.removed_file_keys:
            change_files(document, edit.added_files, edit.removed_file_keys)
        if edit.compounds is not None:
            set_compounds({document.pk: edit.compounds}, announce=False)
        set_authors({document.pk: edit.authors})
        set_indexing({document.pk: edit.lines})
    if is_new:
        _record_event(document, "Created", actor)
    elif not was_released and not edit.as_draft:
        _record_event(document, "Released", actor)
    if not was_released:
        mark_for_alerts([document.pk])


@transaction.atomic
def delete_documents(documents: QuerySet[Document]) -> None:
    """Delete documents with their history, their notices and every file ever attached."""
    document_ids = list(documents.values_list("pk", flat=True))
    documents = Document.objects.filter(pk__among=document_ids)
    file_keys = set(documents.values_list("attachment", flat=True))
    file_keys.update(documents.values_list("attachments__key", flat=True))
    amendments = Amendment.objects.filter(document__in=documents)
    for difference in amendments.values_list("difference", flat=True):
        file_keys.update(list_file_keys(difference.get("fields", {})))
    documents.only("pk").delete()
    documents_deleted.send(Document, document_ids=document_ids)
    transaction.on_commit(lambda: _remove_unused_files(file_keys))


def _remove_unused_files(keys: set[str]) -> None:
    """Delete these stored files, except those that another document has too."""
    in_use = Attachment.objects.filter(key__among=filter(None, keys))
    attachments.remove(keys - set(in_use.values_list("key", flat=True)))


def _record_event(document: Document, event: str, actor: User | None) -> None:
    """Add a line to the document's history that has nothing to undo."""
    revision = Revision.objects.create(actor=actor, description=event)
    Amendment.objects.create(revision=revision, document=document, difference={})
