"""Carrying out a plan: new documents are held in short transactions, then released in one."""

from collections import defaultdict
from typing import Any

from django.db import IntegrityError, transaction
from django.utils import timezone

from catalog.accounts.groups import users_named
from catalog.database import chunked
from catalog.documents.accessions import next_accessions
from catalog.documents.compounds.writing import set_compounds, update_compounds
from catalog.documents.importing.batches import DOCUMENTS_PER_TRANSACTION, discard_unreleased
from catalog.documents.importing.checks import STORED_FIELDS
from catalog.documents.importing.options import Options, Progress
from catalog.documents.importing.planning import Change, Plan
from catalog.documents.indexing import Line, set_authors, set_indexing
from catalog.documents.models import UNTITLED, Batch, Document
from catalog.documents.revisions import revising
from catalog.documents.stored_lines import stored_lines
from catalog.errors import Refusal
from catalog.formats.documents.record import CompoundRecord, DocumentRecord
from catalog.thesaurus.vocabularies import add_missing_roles


def carry_out(plan: Plan, name: str, options: Options, progress: Progress | None) -> Batch:
    discard_unreleased()
    batch = Batch.objects.create(
        name=name[:500], started_by=options.started_by, is_sample=options.is_sample
    )
    reserved = {change.record.accession for change in plan.additions}
    done, total = 0, len(plan.changes)
    try:
        for chunk in chunked(plan.additions, DOCUMENTS_PER_TRANSACTION):
            _hold(chunk, batch, reserved)
            done += len(chunk)
            if progress:
                progress(done, total)
        _release(plan, batch, options.alerts)
    except BaseException as error:
        discard_unreleased()
        if isinstance(error, IntegrityError):
            raise Refusal(
                "Someone took an accession number or removed a term during the import, "
                "so nothing was imported. Try again."
            ) from error
        raise
    return batch


@transaction.atomic
def _hold(changes: list[Change], batch: Batch, reserved: set[str]) -> None:
    numbers = next_accessions(reserved)
    documents = []
    for record in (change.record for change in changes):
        document = Document(**_given(record), extra=record.extra, batch=batch)
        document.status = Document.Status.HELD
        document.accession = record.accession or next(numbers)
        document.title = record.title or UNTITLED
        document.derive_keys()
        documents.append(document)
    Document.objects.bulk_create(documents)
    for change, document in zip(changes, documents, strict=True):
        change.document_id = document.pk
    by_document = _by_document(changes)
    set_compounds(_compounds(by_document), announce=False)
    set_authors({pk: change.record.authors for pk, change in by_document.items()})
    set_indexing({pk: change.lines for pk, change in by_document.items()}, alerts=False)


@transaction.atomic
def _release(plan: Plan, batch: Batch, alerts: bool) -> None:
    """Everything that people can see changes here."""
    for vocabulary, codes in plan.new_roles.items():
        add_missing_roles(vocabulary.pk, codes)
    updates = _by_document(plan.updates)
    with revising(updates, batch.started_by, f"Updated from {batch.name}") as change:
        _update(updates, alerts)
        _set_circulation(_by_document(plan.changes))
    batch.revision, batch.released_at = change.revision, timezone.now()
    batch.save(update_fields=["revision", "released_at"])
    batch.documents.update(
        status=Document.Status.RELEASED, alerts_due=batch.released_at if alerts else None
    )


def _update(changes: dict[int, Change], alerts: bool) -> None:
    """What a record says replaces what was there. What it leaves out stays."""
    for document in Document.objects.filter(pk__among=changes):
        record = changes[document.pk].record
        given = _given(record) | {"extra": document.extra | record.extra}
        given.pop("accession", None)  # It is written on the document itself.
        changed = [name for name, value in given.items() if getattr(document, name) != value]
        for name in changed:
            setattr(document, name, given[name])
        document.save(update_fields=changed)
    set_authors({pk: each.record.authors for pk, each in changes.items() if each.record.authors})
    update_compounds(_compounds(changes))
    indexed = {pk: change for pk, change in changes.items() if change.lines}
    kept = _lines_of_other_vocabularies(indexed)
    set_indexing({pk: kept[pk] + change.lines for pk, change in indexed.items()}, alerts=alerts)


def _lines_of_other_vocabularies(changes: dict[int, Change]) -> dict[int, list[Line]]:
    kept = defaultdict(list)
    for pk, line in stored_lines(changes):
        if line.vocabulary_id not in changes[pk].vocabulary_ids:
            kept[pk].append(line)
    return kept


def _set_circulation(changes: dict[int, Change]) -> None:
    lists = {pk: each.record.circulation for pk, each in changes.items() if each.record.circulation}
    users = users_named({name for names in lists.values() for name in names})
    Entry = Document.circulation.through
    Entry.objects.filter(document__among=lists).delete()
    pairs = {(pk, users[name].pk) for pk, names in lists.items() for name in names}
    Entry.objects.bulk_create(Entry(document_id=pk, user_id=user) for pk, user in sorted(pairs))


def _compounds(changes: dict[int, Change]) -> dict[int, list[CompoundRecord]]:
    return {pk: each.record.compounds for pk, each in changes.items() if each.record.compounds}


def _given(record: DocumentRecord) -> dict[str, Any]:
    values = {field.name: getattr(record, field.name) for field in STORED_FIELDS}
    return {name: value for name, value in values.items() if value not in (None, "")}


def _by_document(changes: list[Change]) -> dict[int, Change]:
    return {change.document_id: change for change in changes if change.document_id}
