"""A document as a file describes it, whatever the format."""

from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from typing import Any, TypeVar

from catalog.errors import BadFile
from catalog.formats.documents.field_table import DOCUMENT_FIELDS

Record = TypeVar("Record")


@dataclass(frozen=True)
class TermRecord:
    term: str
    role: str = ""
    link: str = ""
    major: bool = False
    vocabulary: str = ""  # A slug; the import's own vocabulary when empty.
    uri: str = ""
    typed: str = ""
    proposed_by: str = ""  # The user name of whoever put an unknown term to the curators.
    section: int | None = None  # Only for writing cards; on import the thesaurus knows it.


@dataclass
class CompoundRecord:
    name: str = ""
    synonyms: list[str] = field(default_factory=list)
    qualifier: str = ""
    formula: str = ""  # As written, whether or not it can be read.
    classified: list[int] = field(default_factory=list)  # From 1; the default ones when empty.
    basic_class: int | None = None
    cross_classes: list[int] = field(default_factory=list)
    keywords: list[str] | None = None  # Only where an indexer has corrected them.
    # As given, whether or not they are valid.
    cas: str = ""
    inchikey: str = ""
    smiles: str = ""


def _add_table_fields(record_class: type[Record]) -> type[Record]:
    """Give the class a keyword-only field for each row of the table that it does not declare."""
    annotations = record_class.__annotations__
    for row in DOCUMENT_FIELDS:
        if row.name in annotations:
            continue
        if row.is_list:
            annotations[row.name] = row.kind.python_type
            setattr(record_class, row.name, field(default_factory=list, kw_only=True))
        elif row.kind.python_type is str:
            annotations[row.name] = str
            setattr(record_class, row.name, field(default="", kw_only=True))
        else:
            annotations[row.name] = row.kind.python_type | None
            setattr(record_class, row.name, field(default=None, kw_only=True))
    return record_class


@dataclass
@_add_table_fields
class DocumentRecord:
    """A document with every field of the table. What the file does not say is left empty.

    A new field needs no line here. Declare it, at the end, only once code uses it by name and
    mypy has to know its type: the order below is the constructor's, and must not change.
    """

    accession: str = ""
    accessioned: date | None = None
    title: str = ""
    abstract: str = ""
    year: int | None = None
    month: int | None = None
    journal: str = ""
    coden: str = ""
    volume: str = ""
    issue: str = ""
    pages: str = ""
    project: str = ""
    type: str = ""
    entry_number: str = ""
    abstract_reference: str = ""
    doi: str = ""
    pmid: str = ""
    url: str = ""
    restricted: bool | None = None
    authors: list[str] = field(default_factory=list)
    terms: list[TermRecord] = field(default_factory=list)
    circulation: list[str] = field(default_factory=list)
    compounds: list[CompoundRecord] = field(default_factory=list)
    extra: dict[str, Any] = field(default_factory=dict)

    line: int | None = None
    warnings: list[str] = field(default_factory=list)

    _: KW_ONLY
    publisher: str = ""
    place: str = ""
    series: str = ""
    edition: str = ""
    isbn: str = ""  # Several are divided by "; ", as are ISSNs, numbers and languages.
    issn: str = ""
    report_number: str = ""
    language: str = ""
    shelfmark: str = ""
    notes: str = ""
    keywords: list[str] = field(default_factory=list)
    editors: list[str] = field(default_factory=list)
    other_types: list[str] = field(default_factory=list)  # Besides `type`, the main one.
    journal_abbreviation: str = ""
    retracted: bool | None = None
    fields: dict[str, Any] = field(default_factory=dict)  # The library's own, by slug.


class RecordNumber(int):
    """A record's position, given in place of a line number when the file has no lines."""


# A reader yields the error in place of a bad record, and goes on to the next one.
RecordOrError = DocumentRecord | BadFile
