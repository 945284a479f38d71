"""The API's schemas for documents. Their keys come from the field table, as in JSON Lines."""

from collections.abc import Iterator, Sequence
from datetime import date
from hashlib import sha256
from typing import TYPE_CHECKING, Any, Literal

from django.http import HttpRequest
from pydantic import ConfigDict, Field, create_model

from catalog import words
from catalog.accounts.access import Access, has_access
from catalog.documents import models
from catalog.documents.attachments import Upload
from catalog.documents.exporting import export_records
from catalog.documents.files.queries import get_files_by_document
from catalog.formats.documents.field_table import FIELDS_BY_NAME, order_names
from catalog.formats.documents.record import DocumentRecord, TermRecord
from indexer.api.schemas.base import RequestSchema, make_ignored_field

MOST_ROWS = 2000
# These keys keep their places in responses. A new field follows them.
_RELEASED_ORDER = (
    *("accession", "title", "authors", "year", "month", "journal", "coden", "volume", "issue"),
    *("pages", "doi", "pmid", "url", "abstract", "abstract_reference", "project", "type"),
    *("entry_number", "terms", "compounds", "circulation", "restricted"),
)


class Assignment(RequestSchema):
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


class Compound(RequestSchema):
    name: str = ""
    synonyms: list[str] = []
    qualifier: str = ""
    formula: str = ""
    classified: list[int] = Field([], description="Residues, from 1. The default ones, if empty.")
    basic_class: int | None = Field(None, alias="class")
    cross_classes: list[int] = []
    keywords: list[str] | None = Field(None, description="Only where they have been corrected.")
    cas: str = Field("", description="The CAS number. Its check digit is verified.")
    inchikey: str = ""
    smiles: str = ""


def _define_editable_fields() -> dict[str, Any]:
    """Return the type and the default of each of the table's fields that can be edited."""
    definitions: dict[str, Any] = {}
    for name in order_names(FIELDS_BY_NAME, first=_RELEASED_ORDER):
        field = FIELDS_BY_NAME[name]
        python_type = field.kind.python_type
        if field.form is None:
            continue
        if field.is_list:
            definitions[name] = (python_type, [])
        elif python_type in (str, bool):
            definitions[name] = (python_type, python_type())
        else:
            definitions[name] = (python_type | None, None)
    return definitions


if TYPE_CHECKING:  # mypy cannot take a class that is made at run time for a base.
    _EditableFields = RequestSchema
else:
    _EditableFields = create_model(
        "EditableFields", __base__=RequestSchema, **_define_editable_fields()
    )


# Only the keys that need more than the table says are declared here.
class Record(_EditableFields):
    accession: str = Field("", description="The next in sequence, if a new document has none.")
    authors: list[str] = Field([], max_length=10_000)
    terms: list[Assignment] = []
    compounds: list[Compound] = []
    circulation: list[str] = Field([], description="User names. Empty except for indexers.")
    draft: bool = False
    fields: dict[str, Any] = Field(
        {}, description="The library's own, by slug. Only those sent change; null empties one."
    )


class Document(Record):
    model_config = ConfigDict(extra="ignore", json_schema_serialization_defaults_required=True)

    accessioned: date
    extra: dict[str, Any] = Field(description="What an imported record held that has no key here.")
    attachment: str = Field(description="The name of the attached file, if there is one.")
    files: list[str] = Field([], description="The names of all its files, that one first.")
    page_url: str
    version: str = Field(description="Changes whenever the document does.")
    warnings: list[str] = Field([], description="After a save: the documents that it may repeat.")


class DocumentChange(Record):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [{"title": "Seals", "terms": [{"term": "Acetone", "link": "A"}]}]
        }
    )

    terms: list[Assignment] = Field([], max_length=MOST_ROWS)
    compounds: list[Compound] = Field([], max_length=MOST_ROWS)
    version: str = Field("", description="As it was read, to be refused if it has changed since.")
    accessioned: Any = make_ignored_field()
    extra: Any = make_ignored_field()
    attachment: Any = make_ignored_field()
    files: Any = make_ignored_field()
    page_url: Any = make_ignored_field()
    warnings: Any = make_ignored_field()


def serialize_documents(
    request: HttpRequest, documents: Sequence[models.Document]
) -> Iterator[Document]:
    """Yield the documents as this user may see them, in a few queries whatever their number."""
    is_indexer = has_access(request.user, Access.INDEXER)
    stored = models.Document.objects.filter(pk__among=[document.pk for document in documents])
    records = export_records(stored, with_circulation=is_indexer)
    records_by_accession = {record.accession: record for record in records}
    files = get_files_by_document([document.pk for document in documents])
    for document in documents:
        record = records_by_accession.get(document.accession)
        if record is None:
            continue  # It was deleted a moment ago.
        if not is_indexer:
            record.terms = [term for term in record.terms if term.uri]
        record.terms.sort(key=lambda term: words.filing_key(term.link))
        yield _serialize_document(request, document, record, files[document.pk])


def _serialize_document(
    request: HttpRequest, document: models.Document, record: DocumentRecord, files: list[Upload]
) -> Document:
    state = f"{record} {document.status} {files}"
    values = vars(record) | {
        "terms": [_serialize_term(term) for term in record.terms],
        "draft": document.status == models.Document.Status.DRAFT,
        "attachment": document.attachment_name,
        "files": [file.name for file in files],
        "page_url": request.build_absolute_uri(document.get_absolute_url()),
        "version": sha256(state.encode()).hexdigest()[:16],
    }
    return Document.model_validate(values)


def _serialize_term(term: TermRecord) -> Assignment:
    assignment = Assignment.model_validate(term)
    if not term.uri:
        assignment.status = "proposed" if term.proposed_by else "invalid"
    return assignment
