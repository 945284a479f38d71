"""Documents under the keys of the JSON Lines format."""

from collections.abc import Iterator, Sequence
from datetime import date
from hashlib import sha256
from typing import Any, Literal

from django.http import HttpRequest
from pydantic import ConfigDict, Field

from catalog import words
from catalog.accounts.access import Access, may
from catalog.documents import models
from catalog.documents.exporting import records_of
from catalog.formats.documents.record import DocumentRecord, TermRecord
from indexer.api.shapes import Body, ignored

MOST_ROWS = 2000


class Assignment(Body):
    term: str = Field("", description="A label, a synonym or a code.")
    role: str = ""
    link: str = ""
    major: bool = False
    vocabulary: str = Field("", description="Where to look. All vocabularies, if empty.")
    uri: str = Field("", description="Settles which term is meant.")
    typed: str = Field("", description="The words that first led to the term.")
    status: Literal["assigned", "proposed", "invalid"] = Field(
        "assigned", description="Send `proposed` to put unknown words to the curators."
    )


class Compound(Body):
    name: str = ""
    synonyms: list[str] = []
    qualifier: str = ""
    formula: str = ""
    classified: list[int] = Field([], description="Residues, from 1. The default ones, if empty.")
    basic_class: int | None = Field(None, alias="class")
    cross_classes: list[int] = []
    keywords: list[str] | None = Field(None, description="Only where they have been corrected.")


class Record(Body):
    accession: str = Field("", description="The next in sequence, if a new document has none.")
    title: str = ""
    authors: list[str] = Field([], max_length=10_000)
    year: int | None = None
    month: int | None = None
    journal: str = ""
    coden: str = ""
    volume: str = ""
    issue: str = ""
    pages: str = ""
    doi: str = ""
    pmid: str = ""
    url: str = ""
    abstract: str = ""
    abstract_reference: str = ""
    project: str = ""
    type: str = ""
    entry_number: str = ""
    terms: list[Assignment] = []
    compounds: list[Compound] = []
    circulation: list[str] = Field([], description="User names. Empty except for indexers.")
    restricted: bool = False
    draft: bool = False


class Document(Record):
    model_config = ConfigDict(extra="ignore", json_schema_serialization_defaults_required=True)

    accessioned: date
    extra: dict[str, Any] = Field(description="What an imported record held that has no key here.")
    attachment: str = Field(description="The name of the attached file, if there is one.")
    page_url: str
    version: str = Field(description="Changes whenever the document does.")


class DocumentChange(Record):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [{"title": "Seals", "terms": [{"term": "Acetone", "link": "A"}]}]
        }
    )

    terms: list[Assignment] = Field([], max_length=MOST_ROWS)
    compounds: list[Compound] = Field([], max_length=MOST_ROWS)
    version: str = Field("", description="As it was read, to be refused if it has changed since.")
    accessioned: Any = ignored()
    extra: Any = ignored()
    attachment: Any = ignored()
    page_url: Any = ignored()


def shown(request: HttpRequest, documents: Sequence[models.Document]) -> Iterator[Document]:
    """In the same few queries whatever their number."""
    stored = models.Document.objects.filter(pk__among=[each.pk for each in documents])
    is_indexer = may(request.user, Access.INDEXER)
    found = records_of(stored, with_circulation=is_indexer)
    records = {record.accession: record for record in found}
    for document in documents:
        if record := records.get(document.accession):  # Or it was deleted a moment ago.
            seen = (term for term in record.terms if term.uri or is_indexer)
            record.terms = sorted(seen, key=lambda term: words.filing_key(term.link))
            yield _document(request, document, record)


def _document(request: HttpRequest, document: models.Document, record: DocumentRecord) -> Document:
    state = f"{record} {document.status} {document.attachment}"
    return Document.model_validate(
        vars(record)
        | {
            "terms": list(map(_assignment, record.terms)),
            "draft": document.status == models.Document.Status.DRAFT,
            "attachment": document.attachment_name,
            "page_url": request.build_absolute_uri(document.get_absolute_url()),
            "version": sha256(state.encode()).hexdigest()[:16],
        }
    )


def _assignment(term: TermRecord) -> Assignment:
    assignment = Assignment.model_validate(term)
    if not term.uri:
        assignment.status = "proposed" if term.proposed_by else "invalid"
    return assignment
