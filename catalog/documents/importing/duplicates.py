"""Finds whether the library, or an earlier record of the import, already has a document."""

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

_COMPARED_FIELDS = ("accession", "doi", "pmid", "title", "year", "pages")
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
    shared: str  # What the two have in common, in words.


class DuplicateFinder:
    """Keeps what identifies every document in memory, so that a few queries serve any import."""

    def __init__(self) -> None:
        # An identifier has a list, because the structures of one paper share its DOI.
        self._by_identifier: defaultdict[tuple[str, str], list[KnownDocument]] = defaultdict(list)
        # Grouped by kinds, so that a thousand numbered "Progress reports" are never searched.
        self._by_citation: defaultdict[Hashable, dict[IdentifierKinds, list[KnownDocument]]]
        self._by_citation = defaultdict(dict)
        for document_id, record in _load_stored_records():
            self.add(record, f"document {record.accession}", document_id)

    def add(self, record: DocumentRecord, name: str, document_id: int | None = None) -> None:
        known = KnownDocument(record, _make_first_author_key(record), document_id, name)
        for identifier in _get_identifiers(record).items():
            self._by_identifier[identifier].append(known)
        self._get_citation_group(known).append(known)

    def pass_on_number(self, duplicate: DocumentRecord, known: KnownDocument) -> None:
        """Give a new record its duplicate's accession number, if it has none.

        With a number of its own, it would not match the duplicate in a later import.
        """
        if duplicate.accession and not known.record.accession:
            self._get_citation_group(known).remove(known)
            known.record.accession = duplicate.accession
            self._by_identifier["accession", duplicate.accession] = [known]
            self._get_citation_group(known).append(known)

    def duplicate(self, record: DocumentRecord) -> Duplicate | None:
        """Return the document that this record repeats, if there is one.

        Raises `BadFile` where the accession number belongs to a different document.
        """
        with_same_number = self._by_identifier.get(("accession", record.accession))
        if with_same_number:
            return self._confirm_accession_match(record, with_same_number[0])
        for match in self._match_identifiers(record):
            if not have_different_compounds(record, match.of.record):
                return match
        return self._match_citation(record)

    def _confirm_accession_match(self, record: DocumentRecord, known: KnownDocument) -> Duplicate:
        if make_title_key(record.title) in ("", make_title_key(known.record.title)):
            return Duplicate(known, "accession number")
        for match in self._match_identifiers(record):
            if match.of.name == known.name:
                return match
        raise BadFile(
            f"Conflict: accession number {record.accession} is given to “{record.title}”, "
            f"but {known.name} has it with the title “{known.record.title or UNTITLED}”."
        )

    def _match_identifiers(self, record: DocumentRecord) -> Iterator[Duplicate]:
        identifiers = _get_identifiers(record)
        for kind, label in _LABELS.items():
            for known in self._by_identifier.get((kind, identifiers.get(kind, "")), ()):
                yield Duplicate(known, label)

    def _match_citation(self, record: DocumentRecord) -> Duplicate | None:
        identifiers = _get_identifiers(record)
        author = _make_first_author_key(record)
        groups = self._by_citation.get(_make_citation_key(record, author), {})
        for kinds, group in groups.items():
            # No identifier is the same, so one of a kind that both have would differ.
            if not kinds.isdisjoint(identifiers):
                continue
            for known in group:
                is_same_author = author.may_be(known.first_author)
                if is_same_author and not have_different_compounds(record, known.record):
                    return Duplicate(known, "title, first author, year and pages")
        return None

    def _get_citation_group(self, known: KnownDocument) -> list[KnownDocument]:
        groups = self._by_citation[_make_citation_key(known.record, known.first_author)]
        return groups.setdefault(frozenset(_get_identifiers(known.record)), [])


def _get_identifiers(record: DocumentRecord) -> dict[str, str]:
    identifiers = {"accession": record.accession, "doi": record.doi.lower(), "pmid": record.pmid}
    return {kind: value for kind, value in identifiers.items() if value}


def _make_first_author_key(record: DocumentRecord) -> AuthorKey:
    if not record.authors:
        return AuthorKey()
    return make_author_key(record.authors[0])


def _make_citation_key(record: DocumentRecord, author: AuthorKey) -> Hashable:
    title = make_title_key(record.title)
    citation = (title, author.surname, record.year, make_pages_key(record.pages))
    if title:
        return citation
    # Two records without a title are alike only if their content agrees as well.
    terms = frozenset(words.match_key(term.typed or term.term) for term in record.terms)
    return (*citation, record.abstract, terms)


def _load_stored_records() -> Iterator[tuple[int, DocumentRecord]]:
    """Yield each document's id, and a record with only the values that are compared."""
    documents = Document.objects.exclude(status=Document.Status.HELD).order_by("pk")
    first_authors = dict(Author.objects.filter(position=0).values_list("document", "name"))
    # Abstracts and terms are compared only where there is no title.
    abstracts = dict(documents.filter(title=UNTITLED).values_list("pk", "abstract"))
    terms = defaultdict(list)
    for model in (Assignment, InvalidTerm):
        lines = model.objects.filter(document__among=abstracts)
        for document_id, typed in lines.values_list("document", "typed"):
            terms[document_id].append(TermRecord(typed))

    with_compounds = documents.filter(compounds__isnull=False)
    compound_rows = with_compounds.values_list("pk", "compounds__name", "compounds__formula")
    compounds = defaultdict(list)
    for pk, name, formula in compound_rows:
        compounds[pk].append(CompoundRecord(name, formula=formula))
    notes = dict(with_compounds.values_list("pk", "extra"))

    for pk, *compared in documents.values_list("pk", *_COMPARED_FIELDS).iterator():
        record = DocumentRecord(**dict(zip(_COMPARED_FIELDS, compared, strict=True)))
        record.authors = [first_authors.get(pk, "")]
        record.abstract = abstracts.get(pk, "")
        record.terms = terms.get(pk, [])
        record.compounds = compounds.get(pk, [])
        record.extra = notes.get(pk, {})
        yield pk, record
