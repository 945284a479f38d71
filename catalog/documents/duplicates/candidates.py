"""Loads the stored documents that may repeat a record, as records."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from catalog.database import chunked
from catalog.documents.compounds.queries import get_compounds_by_document
from catalog.documents.duplicates.citations import Citation
from catalog.documents.models import (
    UNTITLED,
    Assignment,
    Author,
    DuplicateKey,
    InvalidTerm,
    Merge,
)
from catalog.documents.visibility import editable_documents
from catalog.formats.documents.field_table import COLUMN_FIELDS
from catalog.formats.documents.record import CompoundRecord, DocumentRecord, TermRecord

# Of the documents that share a key, only the earliest are compared. So a thousand editorials
# cost no more than a thousand other records. The narrowest key still tells them apart.
MOST_PER_KEY = 20

_COLUMNS = ("extra", *(field.name for field in COLUMN_FIELDS))
_ITEMS_PER_QUERY = 5000


def find_candidate_ids(citations: Sequence[Citation]) -> set[int]:
    """Return the ids of the documents that share a key or an accession number with a citation."""
    narrowest_keys = {citation.keys[0] for citation in citations}
    keys = {key for citation in citations for key in citation.keys}
    document_ids = set()
    counts: Counter[int] = Counter()
    for chunk in chunked(keys, _ITEMS_PER_QUERY):
        rows = DuplicateKey.objects.filter(key__among=chunk).order_by("document_id")
        for key, pk in rows.values_list("key", "document"):
            counts[key] += 1
            if counts[key] <= MOST_PER_KEY or key in narrowest_keys:
                document_ids.add(pk)

    accessions = {citation.record.accession for citation in citations} - {""}
    numbered = editable_documents().filter(accession__among=accessions).order_by()
    document_ids.update(numbered.values_list("pk", flat=True))
    merges = Merge.objects.filter(old_accession__among=accessions)
    document_ids.update(merges.values_list("survivor", flat=True))
    return document_ids


def load_records(document_ids: Collection[int]) -> Iterator[tuple[int, DocumentRecord]]:
    """Yield ids in order, each with a record of the values that are compared."""
    for chunk in chunked(sorted(document_ids), _ITEMS_PER_QUERY):
        yield from _load_chunk(chunk).items()


def load_merged_records(document_ids: Collection[int]) -> Iterator[tuple[int, DocumentRecord]]:
    """Yield each survivor's id with the records that were merged to make it."""
    merges = Merge.objects.filter(survivor__among=document_ids).order_by("pk")
    for pk, states in merges.values_list("survivor", "states"):
        for state in states:
            yield pk, _convert_state(state)


def _load_chunk(document_ids: list[int]) -> dict[int, DocumentRecord]:
    records = {}
    documents = editable_documents().filter(pk__among=document_ids).order_by("pk")
    for row in map(dict, documents.values("pk", *_COLUMNS)):
        pk = row.pop("pk")
        records[pk] = DocumentRecord(**row)
    for pk, name in Author.objects.filter(document__among=records).values_list("document", "name"):
        records[pk].authors.append(name)
    for pk, compounds in get_compounds_by_document(records).items():
        records[pk].compounds = compounds
    # Terms are compared only where there is no title.
    untitled_ids = [pk for pk, record in records.items() if record.title == UNTITLED]
    for model in (Assignment, InvalidTerm):
        lines = model.objects.filter(document__among=untitled_ids)
        for pk, typed in lines.values_list("document", "typed"):
            records[pk].terms.append(TermRecord(typed))
    return records


def _convert_state(state: dict[str, Any]) -> DocumentRecord:
    fields = state["fields"]
    values = {name: fields[name] for name in (*_COLUMNS, "authors") if name in fields}
    record = DocumentRecord(**values)
    record.compounds = [CompoundRecord(**parts) for parts in fields["compounds"]]
    record.terms = [TermRecord(line["typed"]) for line in state["lines"]]
    return record
