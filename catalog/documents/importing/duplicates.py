"""Whether the library, or an earlier record of the import, already has a document."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from catalog import words
from catalog.documents.models import UNTITLED, Assignment, Author, Document, InvalidTerm
from catalog.errors import BadFile
from catalog.formats.documents.record import DocumentRecord, TermRecord

# Punctuation is dropped, except the signs that tell (+)-camphor from (-)-camphor.
_TITLE_PARTS = re.compile(r"[^\W_]+|[+±]|\(-\)")
_COMPARED = ("accession", "doi", "pmid", "title", "year", "pages")
_LABELS = {"doi": "DOI", "pmid": "PMID"}


@dataclass(frozen=True, slots=True)
class Known:
    accession: str
    doi: str
    pmid: str
    title: str
    document_id: int | None  # None for a record of this import.
    name: str  # How a message refers to it.


class Duplicate(NamedTuple):
    of: Known
    shared: str


class Register:
    """The identifying marks of every document, in memory: a few queries serve any import."""

    def __init__(self) -> None:
        self._by_identifier: dict[tuple[str, str], Known] = {}
        self._by_citation: defaultdict[Hashable, list[Known]] = defaultdict(list)
        for document_id, record in _catalogued():
            self.add(record, f"document {record.accession}", document_id)

    def add(self, record: DocumentRecord, name: str, document_id: int | None = None) -> None:
        identifiers = _identifiers(record)
        known = Known(**identifiers, title=record.title, document_id=document_id, name=name)
        for kind, value in identifiers.items():
            if value:
                self._by_identifier.setdefault((kind, value), known)
        self._by_citation[_citation(record)].append(known)

    def duplicate(self, record: DocumentRecord) -> Duplicate | None:
        """Raises `BadFile` where the accession number belongs to a different document."""
        identifiers = _identifiers(record)
        holder = self._by_identifier.get(("accession", record.accession))
        if holder and _title_key(record.title) in ("", _title_key(holder.title)):
            return Duplicate(holder, "accession number")
        for kind, label in _LABELS.items():
            if known := self._by_identifier.get((kind, identifiers[kind])):
                return Duplicate(known, label)
        if holder:
            raise BadFile(
                f"Conflict: accession number {record.accession} is given to “{record.title}”, "
                f"but {holder.name} has it with the title “{holder.title or UNTITLED}”."
            )
        given = [(kind, value) for kind, value in identifiers.items() if value]
        for known in self._by_citation.get(_citation(record), []):
            if all(getattr(known, kind) in ("", value) for kind, value in given):
                return Duplicate(known, "title, first author, year and pages")
        return None


def _identifiers(record: DocumentRecord) -> dict[str, str]:
    return {"accession": record.accession, "doi": record.doi.lower(), "pmid": record.pmid}


def _title_key(title: str) -> str:
    if title == UNTITLED:
        return ""
    return "".join(_TITLE_PARTS.findall(words.fold(words.spelling(title)))) or title


def _citation(record: DocumentRecord) -> Hashable:
    first_author = "".join(words.words(record.authors[0])) if record.authors else ""
    title = _title_key(record.title)
    citation = (title, first_author, record.year, "-".join(words.words(record.pages)))
    if title:
        return citation
    # Having no title is no likeness, so the content has to agree as well.
    terms = frozenset(words.match_key(term.typed or term.term) for term in record.terms)
    return (*citation, record.abstract, terms)


def _catalogued() -> Iterator[tuple[int, DocumentRecord]]:
    documents = Document.objects.exclude(status=Document.Status.HELD).order_by("pk")
    first_authors = dict(Author.objects.filter(position=0).values_list("document", "name"))
    abstracts = dict(documents.filter(title=UNTITLED).values_list("pk", "abstract"))
    terms = defaultdict(list)
    for model in (Assignment, InvalidTerm):
        lines = model.objects.filter(document__among=abstracts)
        for document_id, typed in lines.values_list("document", "typed"):
            terms[document_id].append(TermRecord(typed))
    for pk, *compared in documents.values_list("pk", *_COMPARED).iterator():
        record = DocumentRecord(**dict(zip(_COMPARED, compared, strict=True)))
        record.authors = [first_authors.get(pk, "")]
        record.abstract, record.terms = abstracts.get(pk, ""), terms.get(pk, [])
        yield pk, record
