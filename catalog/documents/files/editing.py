"""Attaches files to documents, and takes them off.

`Document.attachment` and `Document.attachment_name` always repeat a document's first file. A file
that is taken off stays on the disk until its document is deleted, so that the change can be undone.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from django.db import transaction

from catalog.documents import attachments
from catalog.documents.attachments import Upload
from catalog.documents.files.models import Attachment
from catalog.documents.files.queries import get_files
from catalog.documents.files.reading import copy_reading, queue_reading
from catalog.documents.models import Document
from catalog.documents.signals import file_texts_changed


@transaction.atomic
def set_files(document: Document, files: Sequence[Upload]) -> None:
    """Make these stored files the saved document's, in this order. The worker reads new ones.

    Documents may share a stored file. For the history, call this inside `record_revision`.
    """
    names_by_key = dict(files)
    stored = {row.key: row for row in Attachment.objects.filter(document=document)}
    kept_keys = [key for key in names_by_key if key in stored]
    Attachment.objects.filter(document=document).exclude(key__among=names_by_key).delete()
    has_copied_text = has_unread_files = False
    for position, (key, name) in enumerate(names_by_key.items()):
        attachment = stored.get(key) or Attachment(document=document, key=key)
        attachment.position = position
        attachment.name = name
        attachment.save()
        if key not in stored:
            is_copied = copy_reading(attachment)
            has_copied_text |= is_copied
            has_unread_files |= not is_copied

    document.attachment, document.attachment_name = next(iter(names_by_key.items()), ("", ""))
    Document.objects.filter(pk=document.pk).update(
        attachment=document.attachment, attachment_name=document.attachment_name
    )
    if has_unread_files:
        queue_reading()
    if has_copied_text or kept_keys != list(stored):
        file_texts_changed.send(Document, document_ids=[document.pk])


def change_files(
    document: Document, added: Iterable[Upload] = (), removed_keys: Collection[str] = ()
) -> None:
    """Attach pending or stored files after the document's others, and take others off."""
    files = [file for file in get_files(document.pk) if file.key not in removed_keys]
    for upload in added:
        attachments.make_permanent(upload)
        files.append(upload)
    set_files(document, files)


def adopt_first_file(document: Document) -> None:
    """Take a value given to `Document.attachment` as replacing or removing the first file."""
    files = get_files(document.pk)
    first = []
    if document.attachment:
        first.append(Upload(document.attachment, document.attachment_name))
    if first == files[:1]:
        return
    if document.attachment in dict(files[1:]):
        set_files(document, first + [file for file in files if file.key != document.attachment])
    else:
        set_files(document, first + files[1:])


def on_document_saved(
    instance: Document, created: bool, update_fields: Collection[str] | None, raw: bool, **_: Any
) -> None:
    if raw or (created and not instance.attachment):
        return
    if update_fields is None or {"attachment", "attachment_name"} & set(update_fields):
        adopt_first_file(instance)
