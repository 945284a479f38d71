"""The invalid-terms list: words that did not validate, with like errors together."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

from django.db.models import QuerySet

from catalog import words
from catalog.documents.models import Document, InvalidTerm, Rejection
from catalog.thesaurus.models import Term, Vocabulary
from catalog.thesaurus.queries.lookup import LookupResult, look_up_many


@dataclass
class InvalidTermGroup:
    """The invalid terms of one vocabulary that have the same match key."""

    vocabulary: Vocabulary
    spellings: Counter[str] = field(default_factory=Counter)
    documents: dict[int, str] = field(default_factory=dict)  # Accession numbers, by id.
    reading: LookupResult | None = None  # What the thesaurus makes of the words today.
    proposers: list[str] = field(default_factory=list)
    is_rejected: bool = False

    @property
    def term(self) -> str:
        """Return the commonest way in which the words were typed."""
        return self.spellings.most_common(1)[0][0]

    @property
    def accessions(self) -> list[str]:
        return list(self.documents.values())

    @property
    def first_documents(self) -> list[tuple[int, str]]:
        return list(islice(self.documents.items(), 8))

    @property
    def choices(self) -> tuple[Term, ...]:
        """Return the terms that an ambiguous synonym may stand for."""
        if self.reading and not self.reading.is_valid:
            return self.reading.terms
        return ()


def list_invalid_terms(
    documents: QuerySet[Document], vocabulary: Vocabulary | None = None
) -> list[InvalidTermGroup]:
    """Return the documents' invalid terms in groups, the most frequent first.

    Each group has its accession numbers in order.
    """
    invalid_terms = InvalidTerm.objects.filter(document__in=documents.order_by().values("pk"))
    if vocabulary:
        invalid_terms = invalid_terms.filter(vocabulary=vocabulary)
    groups = _group_terms(invalid_terms)

    proposals = invalid_terms.exclude(proposed_by=None).order_by("proposed_by__username")
    proposers = proposals.values_list("vocabulary", "match_key", "proposed_by__username")
    for vocabulary_id, match_key, username in proposers.distinct():
        groups[vocabulary_id, match_key].proposers.append(username)
    for rejected in groups.keys() & _load_rejections():
        groups[rejected].is_rejected = True
    _look_up_again(groups.values())
    return sorted(groups.values(), key=_make_sort_key)


def count_for_review() -> int:
    """Return how many groups wait in the curators' queue."""
    waiting = InvalidTerm.objects.filter(document__status=Document.Status.RELEASED).order_by()
    groups = set(waiting.values_list("vocabulary", "match_key").distinct())
    return len(groups - _load_rejections())


def _group_terms(invalid_terms: QuerySet[InvalidTerm]) -> dict[tuple[int, str], InvalidTermGroup]:
    """Return the groups by vocabulary id and match key."""
    vocabularies = Vocabulary.objects.in_bulk()
    rows = invalid_terms.order_by("document__accession_key", "pk").values_list(
        "vocabulary", "match_key", "typed", "document", "document__accession"
    )
    groups: dict[tuple[int, str], InvalidTermGroup] = {}
    for vocabulary_id, match_key, typed, document_id, accession in rows:
        if (vocabulary_id, match_key) not in groups:
            groups[vocabulary_id, match_key] = InvalidTermGroup(vocabularies[vocabulary_id])
        group = groups[vocabulary_id, match_key]
        group.spellings[typed] += 1
        group.documents[document_id] = accession
    return groups


def _load_rejections() -> set[tuple[int, str]]:
    return set(Rejection.objects.values_list("vocabulary", "match_key"))


def _look_up_again(groups: Iterable[InvalidTermGroup]) -> None:
    by_vocabulary = defaultdict(list)
    for group in groups:
        by_vocabulary[group.vocabulary].append(group)
    for vocabulary, vocabulary_groups in by_vocabulary.items():
        results = look_up_many([group.term for group in vocabulary_groups], vocabulary)
        for group in vocabulary_groups:
            group.reading = results[group.term]


def _make_sort_key(group: InvalidTermGroup) -> tuple[int, bytes, int]:
    return -len(group.documents), words.filing_key(group.term), group.vocabulary.pk
