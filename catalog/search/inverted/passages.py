"""Reads the texts of a document that `any:` searches and that ranking weighs."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

from catalog.documents.files.queries import iterate_file_texts
from catalog.documents.models import Author, Document
from catalog.documents.own_fields.queries import get_own_fields
from catalog.formats.documents.field_table import COLUMN_FIELDS, DocumentField, Match
from catalog.search.inverted import own_fields
from catalog.search.inverted.compounds import read_compound_postings

_SUBJECT_FIELDS = ("abstract", "keywords")
_SEARCHED_FIELDS = [
    row for row in COLUMN_FIELDS if row.search and row.search.match is not Match.COLUMN
]


@dataclass
class Passages:
    """A record's texts. A phrase never runs from one of them into the next."""

    language: str
    title: str
    authors: list[str]
    abstract: str  # Also the first of `subject`.
    subject: list[str] = field(default_factory=list)  # Abstract, keywords, names of compounds.
    other: list[str] = field(default_factory=list)

    def __iter__(self) -> Iterator[str]:
        return iter((self.title, *self.authors, *self.subject, *self.other))


def read_passages(document_ids: Collection[int]) -> dict[int, Passages]:
    """Return the passages of each document that exists. Fields for staff only are left out."""
    author_names = defaultdict(list)
    authors = Author.objects.filter(document__among=document_ids)
    for pk, name in authors.values_list("document", "name"):
        author_names[pk].append(name)
    chemistry = read_compound_postings(document_ids)
    slugs = get_own_fields(for_staff=False).keys()

    by_document = {}
    documents = Document.objects.filter(pk__among=document_ids).order_by()
    for values in documents.values("pk", "fields", *(row.name for row in _SEARCHED_FIELDS)):
        pk = values["pk"]
        passages = Passages(
            values["language"], values["title"], author_names[pk], values["abstract"]
        )
        for row in _SEARCHED_FIELDS:
            value = values[row.name]
            if not value or row.name == "title":
                continue
            if row.name in _SUBJECT_FIELDS:
                passages.subject += _list_texts(row, value)
            else:
                passages.other += _list_texts(row, value)
        if pk in chemistry:
            passages.subject += chemistry[pk].passages
        if values["fields"]:
            passages.other += [
                text for _, text in own_fields.list_passages(values["fields"], slugs)
            ]
        by_document[pk] = passages
    return by_document


def read_file_texts(document_ids: Collection[int]) -> Iterator[tuple[int, str]]:
    """Yield the texts of the documents' files piece by piece, each with its document's id."""
    for piece in iterate_file_texts(document_ids):
        yield piece.document_id, piece.text


def _list_texts(row: DocumentField, value: Any) -> list[str]:
    texts = [text for _, text in row.list_passages(value)]
    return texts or [str(item) for item in row.list_values(value)]
