"""Saving what the indexing form holds, and deleting documents."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db import transaction
from django.db.models import QuerySet

from catalog.accounts.models import User
from catalog.documents import attachments
from catalog.documents.accessions import next_accessions
from catalog.documents.compounds.writing import set_compounds
from catalog.documents.indexing import Line, mark_for_alerts, set_authors, set_indexing
from catalog.documents.models import UNTITLED, Amendment, Document, Revision
from catalog.documents.revisions import revising
from catalog.documents.signals import documents_deleted
from catalog.formats.documents.record import CompoundRecord


@dataclass
class Edit:
    """What goes with a document's own fields."""

    authors: Sequence[str] = ()
    circulation: Iterable[User] = ()
    lines: Iterable[Line] = ()
    upload: attachments.Upload | None = None
    as_draft: bool = False
    compounds: Sequence[CompoundRecord] | None = None  # None leaves them as they are.


@transaction.atomic
def save_document(document: Document, edit: Edit, actor: User | None) -> None:
    """A document that has been released does not become a draft again."""
    is_new = document.pk is None
    was_released = not is_new and document.status == Document.Status.RELEASED
    if not was_released:
        document.status = Document.Status.DRAFT if edit.as_draft else Document.Status.RELEASED
    document.accession = document.accession or next(next_accessions())
    document.title = document.title or UNTITLED
    if edit.upload:
        attachments.keep(edit.upload)
        document.attachment, document.attachment_name = edit.upload
    with revising([] if is_new else [document.pk], actor, "Edited"):
        document.save()
        document.circulation.set(edit.circulation)
        if edit.compounds is not None:
            set_compounds({document.pk: edit.compounds}, announce=False)
        set_authors({document.pk: edit.authors})
        set_indexing({document.pk: edit.lines})
    if is_new:
        _note(document, "Created", actor)
    elif not was_released and not edit.as_draft:
        _note(document, "Released", actor)
    if not was_released:
        mark_for_alerts([document.pk])


@transaction.atomic
def delete_documents(documents: QuerySet[Document]) -> None:
    """With their history, their notices and every file that was ever attached to them."""
    keys = list(documents.values_list("pk", flat=True))
    going = Document.objects.filter(pk__among=keys)
    files = list(going.values_list("attachment", flat=True))
    for found in Amendment.objects.filter(document__in=going).values_list("difference", flat=True):
        files += found.get("fields", {}).get("attachment", [])
    going.only("pk").delete()
    documents_deleted.send(Document, document_ids=keys)
    transaction.on_commit(lambda: attachments.remove(files))


def _note(document: Document, event: str, actor: User | None) -> None:
    """A line of history with nothing to undo."""
    revision = Revision.objects.create(actor=actor, description=event)
    Amendment.objects.create(revision=revision, document=document, difference={})
