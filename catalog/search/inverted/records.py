"""Posts documents under their bibliographic fields, their compounds and their words.

The field table says which fields are indexed, and how.
"""

import hashlib
import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

from catalog import words
from catalog.database import insert_rows
from catalog.documents.models import Author, Document
from catalog.documents.own_fields.queries import get_own_fields
from catalog.formats.documents.field_table import (
    FIELDS_BY_NAME,
    Match,
    list_query_fields,
    order_names,
)
from catalog.search.inverted import full_text, lists, own_fields
from catalog.search.inverted.compounds import read_compound_postings
from catalog.search.inverted.lists import EVERY, RESTRICTED, PostingHeading
from catalog.search.models import PostedRecord

SORT_KEY_BYTES = 100
_LONGEST_VALUE = 300
_AFTER_EVERY_NAME = "\U0002a6d6"

_SEARCHES = {name: field.search for name, field in FIELDS_BY_NAME.items() if field.search}
_HEADING_FIELDS = [name for name, search in _SEARCHES.items() if search.has_posting_lists]
# The stored digest of a document's text depends on this order.
_WORD_FIELDS = order_names(
    [name for name, search in _SEARCHES.items() if search.match is Match.WORDS],
    first=("journal", "coden", "type"),
)
_COLUMNS = {"accession", "title", "year", "restricted", "fields"}
_COLUMNS.update(name for name in _SEARCHES if FIELDS_BY_NAME[name].is_column)


# In the order in which the results page offers them.
FACET_FIELDS = tuple(
    order_names(
        [field.name for field in list_query_fields() if field.is_facet], first=("year", "author")
    )
)


class IndexedRecord(NamedTuple):
    """The columns of a `PostedRecord`, without its id."""

    headings: str
    text_digest: str
    accession_key: bytes
    title_key: bytes
    author_key: bytes
    year: int


def normalise_value(shown: object) -> str:
    """Return one heading for all the ways to capitalise, accent and punctuate a value."""
    text = str(shown)
    heading = " ".join(words.split_words(text)) or words.tidy(text)
    return heading[:_LONGEST_VALUE]


def post_records(document_ids: Collection[int]) -> None:
    """Bring the index up to date with these documents' records. Deleted ones are taken out."""
    current, texts = compute_records(document_ids)
    posted = load_posted_records(document_ids)
    changed_ids = [pk for pk in current.keys() | posted.keys() if current.get(pk) != posted.get(pk)]
    if not changed_ids:
        return
    added = {pk: current[pk] for pk in changed_ids if pk in current}
    removed = {pk: posted[pk] for pk in changed_ids if pk in posted}
    lists.update(group_by_heading(added), group_by_heading(removed))
    if removed:
        PostedRecord.objects.filter(pk__among=removed).delete()
    full_text.remove(changed_ids)
    rows = ((pk, *record) for pk, record in added.items())
    insert_rows(PostedRecord, ("id", *IndexedRecord._fields), rows)
    full_text.add({pk: texts[pk] for pk in added})


def compute_records(
    document_ids: Collection[int],
) -> tuple[dict[int, IndexedRecord], dict[int, str]]:
    """Return the records and the full texts that the index should hold, by document id."""
    author_names = defaultdict(list)
    authors = Author.objects.filter(document__among=document_ids)
    for pk, name in authors.values_list("document", "name"):
        author_names[pk].append(name)
    chemistry = read_compound_postings(document_ids)
    public_slugs = get_own_fields(for_staff=False).keys()
    records = {}
    texts = {}
    documents = Document.objects.filter(pk__among=document_ids).order_by()
    for row in documents.values("pk", *_COLUMNS):
        pk = row["pk"]
        document = {**row, "authors": author_names[pk], "chemistry": chemistry[pk]}
        document["own_passages"] = own_fields.list_passages(row["fields"], public_slugs)
        texts[pk] = _build_text(document)
        records[pk] = _build_record(document, texts[pk])
    return records, texts


def load_posted_records(document_ids: Iterable[int]) -> dict[int, IndexedRecord]:
    """Return the records that the index holds, by document id."""
    posted = PostedRecord.objects.filter(pk__among=document_ids)
    rows = posted.values_list("pk", *IndexedRecord._fields)
    records = {}
    for pk, headings, digest, accession_key, title_key, author_key, year in rows:
        records[pk] = IndexedRecord(
            headings, digest, bytes(accession_key), bytes(title_key), bytes(author_key), year
        )
    return records


def group_by_heading(records: Mapping[int, IndexedRecord]) -> dict[PostingHeading, list[int]]:
    """Return the ids of the documents under each of the records' headings."""
    document_ids = defaultdict(list)
    for pk, record in records.items():
        for field, value, _ in json.loads(record.headings):
            document_ids[PostingHeading(field, None, value)].append(pk)
    return document_ids


def _build_record(document: dict[str, Any], text: str) -> IndexedRecord:
    first_author = _AFTER_EVERY_NAME
    if document["authors"]:
        first_author = document["authors"][0]
    return IndexedRecord(
        headings=json.dumps(_list_headings(document), ensure_ascii=False),
        text_digest=hashlib.blake2b(text.encode(), digest_size=16).hexdigest(),
        accession_key=words.filing_key(document["accession"]),
        title_key=words.filing_key(document["title"])[:SORT_KEY_BYTES],
        author_key=words.filing_key(first_author)[:SORT_KEY_BYTES],
        year=document["year"] or 0,
    )


def _list_headings(document: dict[str, Any]) -> list[tuple[str, str, str]]:
    """Return the document's headings, each as (field, value, the value as it is shown)."""
    headings = []
    for name in _HEADING_FIELDS:
        for value in FIELDS_BY_NAME[name].list_values(document[name]):
            headings.append((_SEARCHES[name].query_field, normalise_value(value), str(value)))
    headings += own_fields.list_headings(document["fields"])
    for field, value in sorted(document["chemistry"].headings):
        headings.append((field, value, ""))
    # These two do not decide who sees a document. They stay so that stored indexes stay valid.
    headings.append((EVERY, "", ""))
    if document["restricted"]:
        headings.append((RESTRICTED, "", ""))
    return headings


def _build_text(document: dict[str, Any]) -> str:
    passages = []
    for name in _WORD_FIELDS:
        passages += FIELDS_BY_NAME[name].list_passages(document[name])
    passages += document["own_passages"]
    for compound_name in document["chemistry"].passages:
        passages.append(("name", compound_name))
    return full_text.build_indexed_text(passages)
