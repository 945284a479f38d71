"""Finds whether the library, or an earlier record of the import, already has a document."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from catalog.documents.duplicates.candidates import (
    MOST_PER_KEY,
    find_candidate_ids,
    load_merged_records,
    load_records,
)
from catalog.documents.duplicates.citations import Citation
from catalog.documents.duplicates.comparison import (
    Verdict,
    are_numbered_differently,
    compare_citations,
)
from catalog.documents.importing.citation_keys import AuthorKey
from catalog.documents.models import UNTITLED
from catalog.documents.visibility import editable_documents
from catalog.errors import BadFile
from catalog.formats.documents.record import DocumentRecord

_MOST_DOUBTS = 3  # For one record.
_MOST_REPEATS = 5

IdentifierKinds = frozenset[str]  # The kinds of identifier that a record has.


@dataclass(eq=False, slots=True)
class KnownDocument:
    record: DocumentRecord
    first_author: AuthorKey
    document_id: int | None  # None for a record of this import.
    name: str  # How a message refers to it.
    # The first records that were taken for it. They may say what it leaves out.
    repeats: list[Citation] = field(default_factory=list)


class Duplicate(NamedTuple):
    of: KnownDocument
    shared: str  # What the two have in common, in words.


class Doubt(NamedTuple):
    of: KnownDocument
    reason: str  # What agrees and what differs, in words.


class Finding(NamedTuple):
    """A record's sure duplicate, or else the documents that it may repeat."""

    duplicate: Duplicate | None
    doubts: list[Doubt]


class _Candidate(NamedTuple):
    known: KnownDocument
    citation: Citation


def find_duplicates(record: DocumentRecord) -> Finding:
    """Return what the library has of this record, among drafts and restricted documents too.

    For many records, make one `DuplicateFinder` of them all. Raises `BadFile` where the
    record's accession number belongs to a different document.
    """
    return DuplicateFinder([record]).find(record)


class DuplicateFinder:
    """Keeps the candidates in memory, so that a few queries serve any import."""

    def __init__(self, records: Iterable[DocumentRecord] | None = None) -> None:
        """Load the documents that may repeat these records, or with None the whole library."""
        self._by_accession: dict[str, _Candidate] = {}
        self._by_fingerprint: defaultdict[int, list[_Candidate]] = defaultdict(list)
        self._by_key: defaultdict[int, list[_Candidate]] = defaultdict(list)
        # By the identity of the record, which its citation keeps alive.
        self._citations = {id(record): Citation(record) for record in records or ()}
        if records is None:
            document_ids = set(editable_documents().values_list("pk", flat=True))
        else:
            document_ids = find_candidate_ids(list(self._citations.values()))

        stored = {}
        for pk, record in load_records(document_ids):
            stored[pk] = self.add(record, f"document {record.accession}", pk)
        for pk, record in load_merged_records(stored):
            self._index(_Candidate(stored[pk], Citation(record)))

    def add(
        self, record: DocumentRecord, name: str, document_id: int | None = None
    ) -> KnownDocument:
        citation = self._get_citation(record)
        known = KnownDocument(record, citation.author, document_id, name)
        self._index(_Candidate(known, citation))
        return known

    def pass_on_number(self, duplicate: DocumentRecord, known: KnownDocument) -> None:
        """Give a new record its duplicate's accession number, if it has none.

        With a number of its own, it would not match the duplicate in a later import.
        """
        if duplicate.accession and not known.record.accession:
            known.record.accession = duplicate.accession
            candidate = _Candidate(known, self._get_citation(known.record))
            self._by_accession[duplicate.accession] = candidate

    def duplicate(self, record: DocumentRecord) -> Duplicate | None:
        """Return the document that this record surely repeats, if there is one."""
        return self.find(record).duplicate

    def find(self, record: DocumentRecord) -> Finding:
        """Return the document that this record surely repeats, or else those that it may.

        Raises `BadFile` where the accession number belongs to a different document.
        """
        citation = self._get_citation(record)
        if numbered := self._by_accession.get(record.accession):
            return Finding(_confirm_accession_match(citation, numbered), [])
        doubts = []
        for known, verdict in self.compare_with_candidates(record):
            if verdict.is_sure and _are_numbered_apart(record, known):
                verdict = Verdict(False, verdict.shared, "accession number")
            if verdict.is_sure and not self._contradicts_repeats(citation, known):
                if len(known.repeats) < _MOST_REPEATS:
                    known.repeats.append(citation)
                return Finding(Duplicate(known, verdict.shared), [])
            doubts.append(Doubt(known, verdict.reason))
        return Finding(None, doubts[:_MOST_DOUBTS])

    def compare_with_candidates(
        self, record: DocumentRecord
    ) -> Iterator[tuple[KnownDocument, Verdict]]:
        """Yield the documents that are surely or perhaps this record, the closest first."""
        citation = self._get_citation(record)
        candidates = list(self._by_fingerprint.get(citation.fingerprint, ()))
        for key in citation.keys:
            candidates += self._by_key.get(key, ())
        for known, other in dict.fromkeys(candidates):
            if verdict := compare_citations(citation, other):
                yield known, verdict

    def _contradicts_repeats(self, citation: Citation, known: KnownDocument) -> bool:
        """Return whether the document was already taken for another work than this one.

        A record with no volume may be volume 1 or volume 2, but not both.
        """
        identical = self._by_fingerprint.get(citation.fingerprint, ())
        if any(candidate.known is known for candidate in identical):
            return False
        return any(are_numbered_differently(citation, repeat) for repeat in known.repeats)

    def _get_citation(self, record: DocumentRecord) -> Citation:
        return self._citations.get(id(record)) or Citation(record)

    def _index(self, candidate: _Candidate) -> None:
        citation = candidate.citation
        if citation.record.accession:
            self._by_accession.setdefault(citation.record.accession, candidate)
        groups = [self._by_key[key] for key in citation.keys]
        groups.append(self._by_fingerprint[citation.fingerprint])
        for group in groups:
            if len(group) < MOST_PER_KEY:
                group.append(candidate)


def _are_numbered_apart(record: DocumentRecord, known: KnownDocument) -> bool:
    """Return whether one import gives the two their own numbers, as a library's export does."""
    return known.document_id is None and bool(record.accession and known.record.accession)


def _confirm_accession_match(citation: Citation, numbered: _Candidate) -> Duplicate:
    known, other = numbered
    record = citation.record
    if citation.title.key in ("", other.title.key):
        return Duplicate(known, "accession number")
    if citation.doi and citation.doi == other.doi:
        return Duplicate(known, "DOI")
    if record.pmid and record.pmid == other.record.pmid:
        return Duplicate(known, "PMID")
    raise BadFile(
        f"Conflict: accession number {record.accession} is given to “{record.title}”, "
        f"but {known.name} has it with the title “{known.record.title or UNTITLED}”."
    )
