"""Applies an import's plan: new documents are held in short transactions, then released in one."""

from collections import defaultdict
from typing import Any

from django.db import IntegrityError, transaction
from django.utils import timezone

from catalog.accounts.groups import get_or_create_users
from catalog.database import chunked
from catalog.documents.compounds.editing import set_compounds, update_compounds
from catalog.documents.duplicates.pairs import add_pairs
from catalog.documents.editing.accessions import generate_accessions
from catalog.documents.editing.indexing import load_lines, set_authors, set_indexing
from catalog.documents.files.importing import attach_carried_files
from catalog.documents.history.revisions import record_revision
from catalog.documents.importing.batches import DOCUMENTS_PER_TRANSACTION, discard_unreleased
from catalog.documents.importing.options import ImportOptions, ProgressCallback
from catalog.documents.importing.plan import ImportPlan, PlannedChange
from catalog.documents.models import UNTITLED, Batch, Document
from catalog.errors import Refusal
from catalog.formats.documents.field_table import COLUMN_FIELDS
from catalog.formats.documents.record import CompoundRecord, DocumentRecord
from catalog.thesaurus.vocabularies import add_missing_roles


def apply_plan(
    plan: ImportPlan, name: str, options: ImportOptions, progress: ProgressCallback | None
) -> Batch:
    """Write all of the plan as a new batch, or nothing if it fails."""
    discard_unreleased()
    batch = Batch.objects.create(
        name=name[:500], started_by=options.started_by, is_sample=options.is_sample
    )
    reserved = {change.record.accession for change in plan.additions}
    written_count = 0
    try:
        for chunk in chunked(plan.additions, DOCUMENTS_PER_TRANSACTION):
            _hold(chunk, batch, reserved)
            written_count += len(chunk)
            if progress:
                progress(written_count, len(plan.changes))
        _release_batch(plan, batch, options.alerts)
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
def _hold(changes: list[PlannedChange], batch: Batch, reserved: set[str]) -> None:
    """Add the new documents with the status HELD, in which nobody sees them."""
    accessions = generate_accessions(reserved)
    documents = []
    for change in changes:
        record = change.record
        document = Document(**_get_filled_columns(record), extra=record.extra, batch=batch)
        document.fields = record.fields
        document.status = Document.Status.HELD
        document.accession = record.accession or next(accessions)
        document.title = record.title or UNTITLED
        document.derive_keys()
        documents.append(document)
    Document.objects.bulk_create(documents)
    for change, document in zip(changes, documents, strict=True):
        change.document_id = document.pk
    by_document = _index_by_document(changes)
    set_compounds(_collect_compounds(by_document), announce=False)
    set_authors({pk: change.record.authors for pk, change in by_document.items()})
    set_indexing({pk: change.lines for pk, change in by_document.items()}, alerts=False)
    attach_carried_files({pk: change.record for pk, change in by_document.items()})


@transaction.atomic
def _release_batch(plan: ImportPlan, batch: Batch, alerts: bool) -> None:
    """Release the new documents and update the old ones: all that people can see changes here."""
    for vocabulary, codes in plan.new_roles.items():
        add_missing_roles(vocabulary.pk, codes)
    updates = _index_by_document(plan.updates)
    with record_revision(updates, batch.started_by, f"Updated from {batch.name}") as result:
        _update_documents(updates, alerts)
        _set_circulation(_index_by_document(plan.changes))
    _list_doubtful_pairs(plan)
    batch.revision = result.revision
    batch.released_at = timezone.now()
    batch.save(update_fields=["revision", "released_at"])
    alerts_due = batch.released_at if alerts else None
    batch.documents.update(status=Document.Status.RELEASED, alerts_due=alerts_due)


def _list_doubtful_pairs(plan: ImportPlan) -> None:
    new_ids = {id(change.record): change.document_id for change in plan.additions}
    found = []
    for change in plan.additions:
        for known, reason in change.doubts:
            other_id = known.document_id or new_ids[id(known.record)]
            if other_id and change.document_id:
                found.append((other_id, change.document_id, reason))
    add_pairs(found)


def _update_documents(changes: dict[int, PlannedChange], alerts: bool) -> None:
    """Replace what each record gives, and keep what it leaves out."""
    for document in Document.objects.filter(pk__among=changes):
        _update_columns(document, changes[document.pk].record)
    authors = {pk: change.record.authors for pk, change in changes.items() if change.record.authors}
    set_authors(authors)
    update_compounds(_collect_compounds(changes))
    _update_indexing(changes, alerts)
    attach_carried_files({pk: change.record for pk, change in changes.items()})


def _update_columns(document: Document, record: DocumentRecord) -> None:
    values = _get_filled_columns(record)
    values["extra"] = document.extra | record.extra
    values["fields"] = document.fields | record.fields
    values.pop("accession", None)  # It is written on the document itself.
    changed_names = []
    for name, value in values.items():
        if getattr(document, name) != value:
            setattr(document, name, value)
            changed_names.append(name)
    document.save(update_fields=changed_names)


def _update_indexing(changes: dict[int, PlannedChange], alerts: bool) -> None:
    """Replace the terms of the vocabularies that a record uses, and keep those of the others."""
    indexed = {pk: change for pk, change in changes.items() if change.lines}
    kept_lines = defaultdict(list)
    for pk, line in load_lines(indexed):
        if line.vocabulary_id not in indexed[pk].vocabulary_ids:
            kept_lines[pk].append(line)
    lines = {pk: kept_lines[pk] + change.lines for pk, change in indexed.items()}
    set_indexing(lines, alerts=alerts)


def _set_circulation(changes: dict[int, PlannedChange]) -> None:
    pairs = set()
    for pk, change in changes.items():
        for username in change.record.circulation:
            pairs.add((pk, username))
    users = get_or_create_users({username for _, username in pairs})
    id_pairs = {(pk, users[username].pk) for pk, username in pairs}

    Circulation = Document.circulation.through
    Circulation.objects.filter(document__among={pk for pk, _ in pairs}).delete()
    Circulation.objects.bulk_create(
        Circulation(document_id=pk, user_id=user_id) for pk, user_id in sorted(id_pairs)
    )


def _collect_compounds(changes: dict[int, PlannedChange]) -> dict[int, list[CompoundRecord]]:
    compounds = {}
    for pk, change in changes.items():
        if change.record.compounds:
            compounds[pk] = change.record.compounds
    return compounds


def _get_filled_columns(record: DocumentRecord) -> dict[str, Any]:
    values = {}
    for field in COLUMN_FIELDS:
        value = getattr(record, field.name)
        if value not in (None, "", []):
            values[field.name] = value
    return values


def _index_by_document(changes: list[PlannedChange]) -> dict[int, PlannedChange]:
    return {change.document_id: change for change in changes if change.document_id}
