"""A document as a file describes it, whatever the format."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from catalog.errors import BadFile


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


@dataclass
class DocumentRecord:
    """Whatever the file does not say is left empty."""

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


class RecordNumber(int):
    """Stands for the line in a file that has none."""


# A reader yields the fault in place of a bad record, and goes on to the next one.
Entry = DocumentRecord | BadFile
