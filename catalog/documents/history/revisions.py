"""Records changes to documents as revisions, and undoes them."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.db import transaction

from catalog.accounts.models import User
from catalog.documents.compounds.editing import set_compounds
from catalog.documents.editing.indexing import IndexingLine, set_authors, set_indexing
from catalog.documents.files.editing import set_files
from catalog.documents.files.history import FILE_FIELDS, reverse_file_changes
from catalog.documents.files.queries import get_files
from catalog.documents.history.states import (
    Difference,
    DocumentState,
    LabelledLine,
    compare_states,
    get_field_label,
    identify_line,
    load_states,
)
from catalog.documents.models import Amendment, Document, Revision
from catalog.documents.own_fields.history import reverse_own_changes
from catalog.documents.signals import undoing_revision
from catalog.errors import Refusal
from catalog.formats.documents.record import CompoundRecord
from catalog.thesaurus.models import Term, Vocabulary

UNDO_PREFIX = "Undid: "  # Begins the description of a revision that reverses another.


@dataclass
class RevisionResult:
    revision: Revision | None = None  # Known afterwards; None if nothing changed.


@contextmanager
def record_revision(
    document_ids: Collection[int], actor: User | None, description: str
) -> Iterator[RevisionResult]:
    """Record what happens to these documents inside the block, which is one transaction."""
    result = RevisionResult()
    with transaction.atomic():
        states_before = load_states(document_ids)
        yield result
        amendments = []
        for pk, state_after in load_states(states_before).items():
            if difference := compare_states(states_before[pk], state_after):
                amendments.append(Amendment(document_id=pk, difference=difference))
        if amendments:
            result.revision = Revision.objects.create(actor=actor, description=description)
            for amendment in amendments:
                amendment.revision = result.revision
            Amendment.objects.bulk_create(amendments)


@transaction.atomic
def undo(revision: Revision, actor: User | None, alerts: bool = True) -> None:
    """Reverse a revision and keep later edits. Refused if one of them changed the same field."""
    marked_count = Revision.objects.filter(pk=revision.pk, undone=False).update(undone=True)
    if not marked_count:
        raise Refusal("That has been undone already.")
    differences = dict(revision.amendments.values_list("document", "difference"))
    with record_revision(differences, actor, UNDO_PREFIX + revision.description):
        undoing_revision.send(Revision, revision=revision)
        states = load_states(differences)
        for document in Document.objects.filter(pk__among=differences):
            _restore_fields(document, states[document.pk], differences[document.pk])
        current_ids = _find_current_term_ids(differences.values())
        lines = {}
        for pk, difference in differences.items():
            if difference["added"] or difference["removed"]:
                lines[pk] = _restore_lines(states[pk], difference, current_ids)
        set_indexing(lines, alerts=alerts)


def restore_lines(document_id: int, lines: list[LabelledLine]) -> None:
    """Give a document the terms of an earlier state, as the thesaurus has them today."""
    difference = Difference(fields={}, added=[], removed=lines)
    current_ids = _find_current_term_ids([difference])
    restored = _restore_lines(DocumentState(fields={}, lines=[]), difference, current_ids)
    set_indexing({document_id: restored}, alerts=False)


def _restore_fields(document: Document, state: DocumentState, difference: Difference) -> None:
    old_values: dict[str, Any] = {}
    for name, (before, after) in difference["fields"].items():
        if name == "fields":
            old_values[name] = reverse_own_changes(
                document.fields, before, after, document.accession
            )
            continue
        if name in FILE_FIELDS:
            continue
        if state["fields"][name] not in (before, after):
            raise Refusal(
                f"{get_field_label(name)} of document {document.accession} has been changed "
                "again since. Undo the later change first."
            )
        old_values[name] = before
    old_accession = old_values.get("accession")
    if Document.objects.filter(accession=old_accession).exclude(pk=document.pk).exists():
        raise Refusal(f"Another document now has the accession number {old_accession}.")

    if not difference["fields"].keys().isdisjoint(FILE_FIELDS):
        set_files(document, reverse_file_changes(difference["fields"], get_files(document.pk)))
    if "authors" in old_values:
        set_authors({document.pk: old_values.pop("authors")})
    if "compounds" in old_values:
        compounds = [CompoundRecord(**parts) for parts in old_values.pop("compounds")]
        set_compounds({document.pk: compounds})
    if "circulation" in old_values:
        usernames = old_values.pop("circulation")
        document.circulation.set(User.objects.filter(username__among=usernames))
    for name, value in old_values.items():
        setattr(document, name, value)
    if difference["fields"]:
        document.save()


def _find_current_term_ids(differences: Iterable[Difference]) -> dict[int, int]:
    """Return the id that each term has today, after any merge. A deleted term is left out."""
    term_ids = set()
    for difference in differences:
        for line in difference["added"] + difference["removed"]:
            if line["term_id"]:
                term_ids.add(line["term_id"])
    terms = Term.objects.filter(pk__among=term_ids).values_list("pk", "replaced_by")
    return {pk: replacement_id or pk for pk, replacement_id in terms}


def _restore_lines(
    state: DocumentState, difference: Difference, current_ids: dict[int, int]
) -> list[IndexingLine]:
    """Return the document's lines without those that were added, and with those removed."""
    added = {identify_line(_update_term(line, current_ids)) for line in difference["added"]}
    lines = [line for line in state["lines"] if identify_line(line) not in added]
    for removed_line in difference["removed"]:
        if line := _make_restorable(_update_term(removed_line, current_ids)):
            lines.append(line)
    return [_remove_label(line) for line in lines]


def _update_term(line: LabelledLine, current_ids: dict[int, int]) -> LabelledLine:
    typed = line["typed"] or line["label"]
    return line | {"term_id": current_ids.get(line["term_id"]), "typed": typed}


def _make_restorable(line: LabelledLine) -> LabelledLine | None:
    """Return the line without a deleted proposer, or None if its words have no vocabulary left."""
    if line["term_id"]:
        return line
    if not Vocabulary.objects.filter(pk=line["vocabulary_id"]).exists():
        return None
    if line["proposed_by"] and User.objects.filter(pk=line["proposed_by"]).exists():
        return line
    return line | {"proposed_by": None}


def _remove_label(line: LabelledLine) -> IndexingLine:
    parts = dict(line)
    del parts["label"]
    return IndexingLine(**parts)
