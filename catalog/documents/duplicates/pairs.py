"""Lists pairs of stored documents that may be one work."""

from collections.abc import Iterable
from itertools import islice

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse

from catalog.documents.duplicates.candidates import load_records
from catalog.documents.importing.duplicates import DuplicateFinder
from catalog.documents.models import Document, DuplicatePair
from catalog.documents.visibility import editable_documents
from catalog.errors import Refusal
from catalog.formats.documents.record import DocumentRecord
from catalog.jobs.models import Job
from catalog.words import format_count

_MOST_PER_DOCUMENT = 3
_DOCUMENTS_PER_REPORT = 2000

FoundPair = tuple[int, int, str]  # Two document ids, and the reason.


def open_pairs() -> QuerySet[DuplicatePair]:
    """Return the pairs that nobody has decided."""
    # After a merge, two documents may be listed in both orders.
    mirrored = DuplicatePair.objects.filter(first=OuterRef("second"), second=OuterRef("first"))
    settled = mirrored.filter(Q(is_different=True) | Q(pk__lt=OuterRef("pk")))
    pairs = DuplicatePair.objects.filter(~Exists(settled), is_different=False)
    return pairs.select_related("first", "second")


@transaction.atomic
def mark_different(one_id: int, other_id: int, is_different: bool = True) -> None:
    """Mark two documents as different works, or take that mark off."""
    if one_id == other_id:
        raise Refusal("Name two different documents.")
    add_pairs([(one_id, other_id, "named by an indexer")])
    both = [one_id, other_id]
    DuplicatePair.objects.filter(first__in=both, second__in=both).update(is_different=is_different)


@transaction.atomic
def add_pairs(found: Iterable[FoundPair]) -> int:
    """List the pairs that are new, and return their number."""
    reasons = {(min(one, other), max(one, other)): reason for one, other, reason in found}
    if not reasons:
        return 0
    documents = Document.objects.filter(pk__among={pk for pair in reasons for pk in pair})
    document_ids = set(documents.values_list("pk", flat=True))
    listed = DuplicatePair.objects.filter(first__among=document_ids)
    known = {frozenset(pair) for pair in listed.values_list("first", "second")}
    pairs = []
    for (first, second), reason in reasons.items():
        if first != second and {first, second} <= document_ids and {first, second} not in known:
            pairs.append(DuplicatePair(first_id=first, second_id=second, reason=reason))
    return len(DuplicatePair.objects.bulk_create(pairs))


def find_alike(record: DocumentRecord, document_id: int | None) -> list[tuple[Document, str]]:
    """Return the documents that a record being typed may repeat, each with the reason."""
    reasons: dict[int, str] = {}
    for known, verdict in DuplicateFinder([record]).compare_with_candidates(record):
        if known.document_id and known.document_id != document_id:
            reasons.setdefault(known.document_id, verdict.reason)
    if document_id:
        own_pairs = DuplicatePair.objects.filter(Q(first=document_id) | Q(second=document_id))
        for pair in own_pairs.filter(is_different=True):
            reasons.pop(pair.first_id, None)
            reasons.pop(pair.second_id, None)
    closest_ids = list(reasons)[:_MOST_PER_DOCUMENT]
    documents = editable_documents().filter(pk__in=closest_ids)
    return [(document, reasons[document.pk]) for document in documents]


@transaction.atomic
def check_document(document: Document) -> list[str]:
    """List the pairs of a document that was just saved, and return a warning for each."""
    found = []
    for pk, record in load_records([document.pk]):
        for known, verdict in DuplicateFinder([record]).compare_with_candidates(record):
            if known.document_id and known.document_id != pk:
                found.append((pk, known.document_id, verdict.reason))
    add_pairs(found[:_MOST_PER_DOCUMENT])

    found_ids = {other_id for _, other_id, _ in found}
    warnings = []
    for pair in open_pairs().filter(Q(first=document) | Q(second=document)):
        other = pair.first if pair.second_id == document.pk else pair.second
        if other.pk in found_ids:
            warnings.append(
                f"Document {document.accession} may be a duplicate of document {other.accession}, "
                f"“{other.title}” ({pair.reason}). Both are kept, and listed under Duplicates."
            )
    return warnings


def check_library(job: Job | None = None) -> str:
    """List the pairs among all documents, and return a sentence that says how many are new."""
    document_ids = list(editable_documents().values_list("pk", flat=True))
    finder = DuplicateFinder([])
    found = []
    for done, (pk, record) in enumerate(load_records(document_ids)):
        if job and done % _DOCUMENTS_PER_REPORT == 0:
            job.report(done, len(document_ids), "Comparing documents")
        for known, verdict in islice(finder.compare_with_candidates(record), _MOST_PER_DOCUMENT):
            if known.document_id:
                found.append((known.document_id, pk, verdict.reason))
        finder.add(record, record.accession, pk)
    return f"{format_count(add_pairs(found), 'new pair')} of possible duplicates found."


def check_library_in_worker(job: Job) -> None:
    job.summary = [check_library(job)]
    job.result_url = reverse("documents:duplicates")
