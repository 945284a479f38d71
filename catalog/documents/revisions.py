"""The history of documents, and its undo."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.db import transaction

from catalog.accounts.models import User
from catalog.documents.compounds.writing import set_compounds
from catalog.documents.indexing import Line, set_authors, set_indexing
from catalog.documents.models import Amendment, Document, Revision
from catalog.documents.states import (
    Difference,
    NamedLine,
    State,
    caption,
    difference,
    identity,
    states_of,
)
from catalog.errors import Refusal
from catalog.formats.documents.record import CompoundRecord
from catalog.thesaurus.models import Term, Vocabulary

UNDOING = "Undid: "  # Begins the description of a revision that reverses another.


@dataclass
class Revising:
    revision: Revision | None = None  # Known afterwards; None if nothing changed.


@contextmanager
def revising(
    document_ids: Collection[int], actor: User | None, description: str
) -> Iterator[Revising]:
    """Record what happens to these documents inside the block, which is one transaction."""
    outcome = Revising()
    with transaction.atomic():
        before = states_of(document_ids)
        yield outcome
        found = {pk: difference(before[pk], after) for pk, after in states_of(before).items()}
        if any(found.values()):
            outcome.revision = Revision.objects.create(actor=actor, description=description)
            Amendment.objects.bulk_create(
                Amendment(revision=outcome.revision, document_id=pk, difference=each)
                for pk, each in found.items()
                if each
            )


@transaction.atomic
def undo(revision: Revision, actor: User | None, alerts: bool = True) -> None:
    """Later edits stay. Refused if one of them has changed the same field."""
    if not Revision.objects.filter(pk=revision.pk, undone=False).update(undone=True):
        raise Refusal("That has been undone already.")
    differences = dict(revision.amendments.values_list("document", "difference"))
    with revising(differences, actor, UNDOING + revision.description):
        states = states_of(differences)
        for document in Document.objects.filter(pk__among=differences):
            _restore_fields(document, states[document.pk], differences[document.pk])
        moved = {pk: each for pk, each in differences.items() if each["added"] or each["removed"]}
        heirs = _heirs(
            [line for each in moved.values() for line in each["added"] + each["removed"]]
        )
        set_indexing(
            {pk: _restored_lines(states[pk], each, heirs) for pk, each in moved.items()},
            alerts=alerts,
        )


def _restore_fields(document: Document, state: State, found: Difference) -> None:
    restored = {}
    for name, (before, after) in found["fields"].items():
        if state["fields"][name] not in (before, after):
            raise Refusal(
                f"{caption(name)} of document {document.accession} has been changed again since. "
                "Undo the later change first."
            )
        restored[name] = before
    if Document.objects.filter(accession=restored.get("accession")).exclude(pk=document.pk):
        raise Refusal(f"Another document now has the accession number {restored['accession']}.")
    if "authors" in restored:
        set_authors({document.pk: restored.pop("authors")})
    if "compounds" in restored:
        set_compounds({document.pk: [CompoundRecord(**each) for each in restored.pop("compounds")]})
    if "circulation" in restored:
        document.circulation.set(User.objects.filter(username__among=restored.pop("circulation")))
    for name, value in restored.items():
        setattr(document, name, value)
    if found["fields"]:
        document.save()


def _heirs(lines: list[NamedLine]) -> dict[int, int]:
    """Each term as it is known today, through any merge. A deleted one is left out."""
    terms = Term.objects.filter(pk__among={line["term_id"] for line in lines if line["term_id"]})
    return {pk: heir or pk for pk, heir in terms.values_list("pk", "replaced_by")}


def _restored_lines(state: State, found: Difference, heirs: dict[int, int]) -> list[Line]:
    def today(line: NamedLine) -> NamedLine:
        term_id = heirs.get(line["term_id"])
        return line | {"term_id": term_id, "typed": line["typed"] or line["label"]}

    added = {identity(today(line)) for line in found["added"]}
    kept = [line for line in state["lines"] if identity(line) not in added]
    back = [_still_possible(today(line)) for line in found["removed"]]
    return [_as_line(line) for line in (*kept, *back) if line]


def _still_possible(line: NamedLine) -> NamedLine | None:
    """Words can wait only in a vocabulary that still exists."""
    if line["term_id"]:
        return line
    if not Vocabulary.objects.filter(pk=line["vocabulary_id"]).exists():
        return None
    proposer = line["proposed_by"] and User.objects.filter(pk=line["proposed_by"]).exists()
    return line if proposer else line | {"proposed_by": None}


def _as_line(line: dict[str, Any]) -> Line:
    return Line(**{name: value for name, value in line.items() if name != "label"})
