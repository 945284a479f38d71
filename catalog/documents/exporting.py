"""Stored documents as the plain records that every export format writes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from django.db.models import QuerySet

from catalog.database import chunked
from catalog.documents.compounds.queries import compounds_of
from catalog.documents.importing.checks import STORED_FIELDS
from catalog.documents.models import Assignment, Author, Document, InvalidTerm
from catalog.formats.documents.record import DocumentRecord, TermRecord

DOCUMENTS_PER_QUERY = 500


def records_of(
    documents: QuerySet[Document], *, with_circulation: bool = True
) -> Iterator[DocumentRecord]:
    """In the documents' order. Only one chunk of them is in memory at a time."""
    for ids in chunked(list(documents.values_list("pk", flat=True)), DOCUMENTS_PER_QUERY):
        records = _described(ids)
        authors = Author.objects.filter(document__among=records)
        for pk, name in authors.values_list("document", "name"):
            records[pk].authors.append(name)
        for pk, terms in _terms(list(records)).items():
            records[pk].terms = terms
        for pk, compounds in compounds_of(records).items():
            records[pk].compounds = compounds
        if with_circulation:
            lists = Document.circulation.through.objects.filter(document__among=records)
            for pk, username in sorted(lists.values_list("document", "user__username")):
                records[pk].circulation.append(username)
        # A document may be deleted while a long export runs.
        yield from (records[pk] for pk in ids if pk in records)


def _described(ids: list[int]) -> dict[int, DocumentRecord]:
    names = [field.name for field in STORED_FIELDS]
    rows = Document.objects.filter(pk__among=ids).order_by().values("pk", "extra", *names)
    return {row.pop("pk"): DocumentRecord(**row) for row in map(dict, rows)}


def _terms(ids: list[int]) -> dict[int, list[TermRecord]]:
    """Assignments as they were made, then the words that have not validated."""
    terms = defaultdict(list)
    assigned = Assignment.objects.filter(document__among=ids).values_list(
        *("document", "term__label", "role", "link", "major", "term__vocabulary__slug"),
        *("term__uri", "typed", "term__section__number"),
    )
    for pk, *parts, section in assigned:
        terms[pk].append(replace(TermRecord(*parts), section=section))
    invalid = InvalidTerm.objects.filter(document__among=ids).values_list(
        "document", "typed", "role", "link", "major", "vocabulary__slug", "proposed_by__username"
    )
    for pk, *parts, proposer in invalid:
        terms[pk].append(replace(TermRecord(*parts), proposed_by=proposer or ""))
    return terms
