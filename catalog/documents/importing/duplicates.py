"""Whether the library, or an earlier record of the import, already has a document."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from catalog import words
from catalog.documents.importing.citation_keys import (
    AuthorKey,
    make_author_key,
    make_pages_key,
    make_title_key,
)
from catalog.documents.importing.substances import have_different_compounds
from catalog.documents.models import UNTITLED, Assignment, Author, Document, InvalidTerm
from catalog.errors import BadFile
from catalog.formats.documents.record import CompoundRecord, DocumentRecord, TermRecord

_COMPARED = ("accession", "doi", "pmid", "title", "year", "pages")
_LABELS = {"doi": "DOI", "pmid": "PMID"}

IdentifierKinds = frozenset[str]  # The kinds of identifier that a record has.


@dataclass(eq=False, slots=True)
class KnownDocument:
    record: DocumentRecord
    first_author: AuthorKey
    document_id: int | None  # None for a record of this import.
    name: str  # How a message refers to it.


class Duplicate(NamedTuple):
    of: KnownDocument
    shared: str


class DuplicateFinder:
    """The identifying marks of every document, in memory: a few queries serve any import."""

    def __init__(self) -> None:
        # The structures of one paper share its DOI.
        self._by_identifier: defaultdict[tuple[str, str], list[KnownDocument]] = defaultdict(list)
        # Divided by kinds, so that a thousand numbered "Progress reports" are never searched.
        self._by_citation: defaultdict[Hashable, dict[IdentifierKinds, list[KnownDocument]]] = (
            defaultdict(dict)
        )
        for document_id, record in _catalogued():
            self.add(record, f"document {record.accession}", document_id)

    def add(self, record: DocumentRecord, name: str, document_id: int | None = None) -> None:
        known = KnownDocument(record, _first_author(record), document_id, name)
        for identifier in _identifiers(record).items():
            self._by_identifier[identifier].append(known)
        self._peers(known).append(known)

    def pass_on_number(self, duplicate: DocumentRecord, known: KnownDocument) -> None:
        """A new record takes its duplicate's number. Given another, the two would later differ."""
        if duplicate.accession and not known.record.accession:
            self._peers(known).remove(known)
            known.record.accession = duplicate.accession
            self._by_identifier["accession", duplicate.accession] = [known]
            self._peers(known).append(known)

    def duplicate(self, record: DocumentRecord) -> Duplicate | None:
        """Raises `BadFile` where the accession number belongs to a different document."""
        identifiers = _identifiers(record)
        holder = next(iter(self._by_identifier.get(("accession", record.accession), ())), None)
        if holder and make_title_key(record.title) in ("", make_title_key(holder.record.title)):
            return Duplicate(holder, "accession number")
        for kind, label in _LABELS.items():
            for known in self._by_identifier.get((kind, identifiers.get(kind, "")), ()):
                is_holder = holder is not None and holder.name == known.name
                if is_holder or (
                    holder is None and not have_different_compounds(record, known.record)
                ):
                    return Duplicate(known, label)
        if holder:
            raise BadFile(
                f"Conflict: accession number {record.accession} is given to “{record.title}”, "
                f"but {holder.name} has it with the title “{holder.record.title or UNTITLED}”."
            )
        # No identifier is the same, so one of a kind that both have would differ.
        author = _first_author(record)
        for kinds, alike in self._by_citation.get(_citation(record, author), {}).items():
            for known in alike if kinds.isdisjoint(identifiers) else ():
                if author.may_be(known.first_author) and not have_different_compounds(
                    record, known.record
                ):
                    return Duplicate(known, "title, first author, year and pages")
        return None

    def _peers(self, known: KnownDocument) -> list[KnownDocument]:
        alike = self._by_citation[_citation(known.record, known.first_author)]
        return alike.setdefault(frozenset(_identifiers(known.record)), [])


def _identifiers(record: DocumentRecord) -> dict[str, str]:
    given = {"accession": record.accession, "doi": record.doi.lower(), "pmid": record.pmid}
    return {kind: value for kind, value in given.items() if value}


def _first_author(record: DocumentRecord) -> AuthorKey:
    return make_author_key(record.authors[0]) if record.authors else AuthorKey()


def _citation(record: DocumentRecord, author: AuthorKey) -> Hashable:
    title = make_title_key(record.title)
    citation = (title, author.surname, record.year, make_pages_key(record.pages))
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
    compounds = defaultdict(list)
    of_compounds = documents.filter(compounds__isnull=False)
    for pk, name, formula in of_compounds.values_list(
        "pk", "compounds__name", "compounds__formula"
    ):
        compounds[pk].append(CompoundRecord(name, formula=formula))
    notes = dict(of_compounds.values_list("pk", "extra"))
    for pk, *compared in documents.values_list("pk", *_COMPARED).iterator():
        record = DocumentRecord(**dict(zip(_COMPARED, compared, strict=True)))
        record.authors = [first_authors.get(pk, "")]
        record.abstract, record.terms = abstracts.get(pk, ""), terms.get(pk, [])
        record.compounds, record.extra = compounds.get(pk, []), notes.get(pk, {})
        yield pk, record
