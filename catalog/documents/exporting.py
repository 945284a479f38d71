"""Turns stored documents into the plain records that every export format writes."""

from collections import defaultdict
from collections.abc import Iterator

from django.db.models import QuerySet

from catalog.database import chunked
from catalog.documents.compounds.queries import get_compounds_by_document
from catalog.documents.models import Assignment, Author, Document, InvalidTerm
from catalog.documents.own_fields.queries import OwnFieldAccess
from catalog.formats.documents.field_table import COLUMN_FIELDS
from catalog.formats.documents.record import DocumentRecord, TermRecord

DOCUMENTS_PER_QUERY = 500


def export_records(
    documents: QuerySet[Document], *, with_circulation: bool = True
) -> Iterator[DocumentRecord]:
    """Yield a record for each document, in order. Only one chunk is in memory at a time.

    Circulation lists are for staff: without them, the fields for staff only are left out too.
    """
    access = OwnFieldAccess(for_staff=with_circulation)
    document_ids = list(documents.values_list("pk", flat=True))
    for chunk in chunked(document_ids, DOCUMENTS_PER_QUERY):
        records = _load_records(chunk, with_circulation)
        for pk in chunk:
            if pk in records:  # A document may be deleted while a long export runs.
                record = records[pk]
                record.fields = access.filter_values(record.fields)
                record.extra = access.filter_extra(record.extra)
                yield record


def _load_records(document_ids: list[int], with_circulation: bool) -> dict[int, DocumentRecord]:
    columns = [field.name for field in COLUMN_FIELDS]
    documents = Document.objects.filter(pk__among=document_ids).order_by()
    records = {}
    for row in map(dict, documents.values("pk", "extra", "fields", *columns)):
        pk = row.pop("pk")
        records[pk] = DocumentRecord(**row)

    authors = Author.objects.filter(document__among=records)
    for pk, name in authors.values_list("document", "name"):
        records[pk].authors.append(name)
    for pk, terms in _load_terms(list(records)).items():
        records[pk].terms = terms
    for pk, compounds in get_compounds_by_document(records, with_derived=True).items():
        records[pk].compounds = compounds
    if with_circulation:
        circulation = Document.circulation.through.objects.filter(document__among=records)
        for pk, username in sorted(circulation.values_list("document", "user__username")):
            records[pk].circulation.append(username)
    return records


def _load_terms(document_ids: list[int]) -> dict[int, list[TermRecord]]:
    """Return each document's assignments as they were made, then its invalid terms."""
    terms = defaultdict(list)
    assignments = Assignment.objects.filter(document__among=document_ids).values_list(
        *("document", "term__label", "role", "link", "major", "term__vocabulary__slug"),
        *("term__uri", "typed", "term__section__number"),
    )
    for pk, label, role, link, major, slug, uri, typed, section in assignments:
        terms[pk].append(TermRecord(label, role, link, major, slug, uri, typed, section=section))
    invalid_terms = InvalidTerm.objects.filter(document__among=document_ids).values_list(
        "document", "typed", "role", "link", "major", "vocabulary__slug", "proposed_by__username"
    )
    for pk, typed, role, link, major, slug, proposer in invalid_terms:
        terms[pk].append(TermRecord(typed, role, link, major, slug, proposed_by=proposer or ""))
    return terms
