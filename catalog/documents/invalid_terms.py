"""The invalid-terms list: words that did not validate, with like errors together."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

from django.db.models import QuerySet

from catalog import words
from catalog.documents.models import Document, InvalidTerm, Rejection
from catalog.thesaurus.lookup import Reading, look_up_many
from catalog.thesaurus.models import Term, Vocabulary


@dataclass
class InvalidEntry:
    vocabulary: Vocabulary
    spellings: Counter[str] = field(default_factory=Counter)
    documents: dict[int, str] = field(default_factory=dict)  # Accession numbers, by key.
    reading: Reading | None = None  # What the thesaurus makes of the words today.
    proposers: list[str] = field(default_factory=list)
    is_rejected: bool = False

    @property
    def term(self) -> str:
        """The commonest way in which it was typed."""
        return self.spellings.most_common(1)[0][0]

    @property
    def accessions(self) -> list[str]:
        return list(self.documents.values())

    @property
    def first_documents(self) -> list[tuple[int, str]]:
        return list(islice(self.documents.items(), 8))

    @property
    def choices(self) -> tuple[Term, ...]:
        """The terms that an ambiguous synonym may stand for."""
        return self.reading.terms if self.reading and not self.reading.is_valid else ()


def invalid_terms(
    documents: QuerySet[Document], vocabulary: Vocabulary | None = None
) -> list[InvalidEntry]:
    """Those of the documents, the most frequent first, each with its accessions in order."""
    rows = InvalidTerm.objects.filter(document__in=documents.order_by().values("pk"))
    if vocabulary:
        rows = rows.filter(vocabulary=vocabulary)
    vocabularies = Vocabulary.objects.in_bulk()
    entries: dict[tuple[int, str], InvalidEntry] = {}
    for home, key, typed, pk, accession in rows.order_by(
        "document__accession_key", "pk"
    ).values_list("vocabulary", "match_key", "typed", "document", "document__accession"):
        if (home, key) not in entries:
            entries[home, key] = InvalidEntry(vocabularies[home])
        entries[home, key].spellings[typed] += 1
        entries[home, key].documents[pk] = accession
    proposals = rows.exclude(proposed_by=None).order_by("proposed_by__username").distinct()
    for home, key, name in proposals.values_list(
        "vocabulary", "match_key", "proposed_by__username"
    ):
        entries[home, key].proposers.append(name)
    for rejected in entries.keys() & set(Rejection.objects.values_list("vocabulary", "match_key")):
        entries[rejected].is_rejected = True
    _read_again(entries.values())
    return sorted(
        entries.values(),
        key=lambda each: (-len(each.documents), words.filing_key(each.term), each.vocabulary.pk),
    )


def count_for_review() -> int:
    """How many entries the curators' queue has."""
    waiting = InvalidTerm.objects.filter(document__status=Document.Status.RELEASED).order_by()
    rejected = Rejection.objects.values_list("vocabulary", "match_key")
    return len(set(waiting.values_list("vocabulary", "match_key").distinct()) - set(rejected))


def _read_again(entries: Iterable[InvalidEntry]) -> None:
    by_vocabulary = defaultdict(list)
    for entry in entries:
        by_vocabulary[entry.vocabulary].append(entry)
    for vocabulary, own in by_vocabulary.items():
        readings = look_up_many((entry.term for entry in own), vocabulary)
        for entry in own:
            entry.reading = readings[entry.term]
