"""Merges the rows of a table that has one for each posting into documents."""

from collections.abc import Iterable, Iterator

from catalog.errors import BadFile
from catalog.formats.documents.fields import dump_record
from catalog.formats.documents.record import DocumentRecord, RecordOrError


def merge_posting_rows(entries: Iterable[RecordOrError]) -> Iterator[RecordOrError]:
    """Yield the records, merging a row that only adds terms into the first of its accession number.

    A row that differs in anything else stays apart.
    """
    kept: list[RecordOrError] = []
    first_rows: dict[str, DocumentRecord] = {}
    for entry in entries:
        if not isinstance(entry, BadFile) and entry.accession:
            first = first_rows.setdefault(entry.accession, entry)
            if first is not entry and _has_only_new_terms(entry, first):
                first.terms += entry.terms
                continue
        kept.append(entry)
    yield from kept


def _has_only_new_terms(row: DocumentRecord, first: DocumentRecord) -> bool:
    if set(row.terms) <= set(first.terms):
        return False
    for field in dump_record(row):
        if field != "terms" and getattr(row, field) != getattr(first, field):
            return False
    return row.extra.items() <= first.extra.items()
