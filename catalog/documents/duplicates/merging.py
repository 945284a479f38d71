"""Merges one document into another, and brings it back when that is undone."""

from typing import Any

from django.db import transaction

from catalog.accounts.models import User
from catalog.documents.attachments import Upload
from catalog.documents.compounds.editing import set_compounds
from catalog.documents.compounds.queries import get_compounds_by_document
from catalog.documents.duplicates import combining, related_rows
from catalog.documents.duplicates.keys import update_keys
from catalog.documents.editing.indexing import load_lines, set_authors, set_indexing
from catalog.documents.files.editing import set_files
from catalog.documents.files.queries import get_files
from catalog.documents.history.revisions import record_revision, restore_lines
from catalog.documents.history.states import load_states
from catalog.documents.models import (
    Amendment,
    Assignment,
    Author,
    Compound,
    Document,
    DuplicateKey,
    DuplicatePair,
    InvalidTerm,
    Merge,
    Revision,
)
from catalog.documents.signals import documents_deleted, file_texts_changed
from catalog.documents.visibility import editable_documents
from catalog.errors import Refusal
from catalog.formats.documents.record import CompoundRecord

# These are written through their own functions, from the document's state.
_REWRITTEN = (Author, Assignment, InvalidTerm, Compound, DuplicateKey)
# The rows of every other model move to the survivor.
_NOT_MOVED = (*_REWRITTEN, Amendment, Document.circulation.through)


@transaction.atomic
def merge_documents(survivor_id: int, other_id: int, actor: User | None) -> Merge:
    """Give the survivor all that the other has, and remove the other.

    Undoing the merge's revision restores both.
    """
    survivor, other = _get_documents(survivor_id, other_id)
    states = load_states([survivor_id, other_id])
    files = get_files(survivor_id) + get_files(other_id)
    description = f"Merged with document {other.accession}"
    with record_revision([survivor_id], actor, description) as result:
        _combine(survivor, other)
        moved_rows = related_rows.move_rows(other, survivor, _NOT_MOVED)
        set_files(survivor, files)
    # The pair of these two now names the survivor twice. It leaves and returns with the other.
    for label, name, pk in moved_rows:
        if label == DuplicatePair._meta.label:
            pair = DuplicatePair.objects.filter(pk=pk, first=survivor, second=survivor)
            pair.update(**{name: other})
    merge = Merge.objects.create(
        survivor=survivor,
        revision=result.revision or Revision.objects.create(actor=actor, description=description),
        old_id=other_id,
        old_accession=other.accession,
        states=[states[survivor_id], states[other_id]],
        moved_rows=moved_rows,
        removed_rows=related_rows.dump_rows(other, _REWRITTEN),
    )
    # Not by `delete_documents`: the files that its history names must stay, for undo.
    other.delete()
    documents_deleted.send(Document, document_ids=[other_id])
    file_texts_changed.send(Document, document_ids=[survivor_id])
    update_keys([survivor_id])
    return merge


def on_undoing(revision: Revision, **_: Any) -> None:
    """Bring back the document that this revision merged away, if it did."""
    merge = Merge.objects.filter(revision=revision).first()
    if merge is None:
        return
    if merge.survivor.merges.filter(pk__gt=merge.pk).exists():
        raise Refusal(
            f"Document {merge.survivor.accession} has been merged again since. "
            "Undo the later merge first."
        )
    if Document.objects.filter(accession=merge.old_accession).exists():
        raise Refusal(f"Another document now has the accession number {merge.old_accession}.")

    state = merge.states[1]
    fields = state["fields"]
    related_rows.restore_rows(merge.removed_rows)
    related_rows.move_rows_back(merge.moved_rows, merge.old_id, merge.survivor_id)
    merge.delete()
    set_compounds({merge.old_id: [CompoundRecord(**parts) for parts in fields["compounds"]]})
    set_authors({merge.old_id: fields["authors"]})
    restore_lines(merge.old_id, state["lines"])
    set_files(Document.objects.get(pk=merge.old_id), [Upload(*file) for file in fields["files"]])
    file_texts_changed.send(Document, document_ids=[merge.survivor_id, merge.old_id])
    update_keys([merge.survivor_id])


def _get_documents(survivor_id: int, other_id: int) -> tuple[Document, Document]:
    documents = editable_documents().in_bulk([survivor_id, other_id])
    if len(documents) != 2:
        raise Refusal("A merge needs two different documents. One may have been merged already.")
    survivor, other = documents[survivor_id], documents[other_id]
    if survivor.status == Document.Status.DRAFT and other.status == Document.Status.RELEASED:
        raise Refusal(f"{survivor.accession} is a draft. Keep document {other.accession} instead.")
    return survivor, other


def _combine(survivor: Document, other: Document) -> None:
    combining.combine_columns(survivor, other)
    survivor.alerts_due = survivor.alerts_due or other.alerts_due
    survivor.save()
    survivor.circulation.add(*other.circulation.all())
    compounds = get_compounds_by_document([survivor.pk, other.pk])
    all_compounds = combining.join_lists(
        compounds.get(survivor.pk, []), compounds.get(other.pk, [])
    )
    set_compounds({survivor.pk: all_compounds}, announce=False)
    set_authors({survivor.pk: combining.combine_authors(survivor.author_names, other.author_names)})
    my_lines = [line for _, line in load_lines([survivor.pk])]
    their_lines = [line for _, line in load_lines([other.pk])]
    set_indexing({survivor.pk: combining.combine_lines(my_lines, their_lines)}, alerts=False)
