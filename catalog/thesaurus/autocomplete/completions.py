"""Completing a term from the first letters of any of its words, synonyms or codes."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import Q

from catalog import words
from catalog.thesaurus.autocomplete import queries as queries
from catalog.thesaurus.autocomplete.queries import Match
from catalog.thesaurus.models import MAX_LABEL_LENGTH, EntryTerm, Term, Vocabulary

# One term may fill several places with its synonyms.
_CANDIDATES_PER_PLACE = 4


class Completion(NamedTuple):
    term: Term  # Only what names it is loaded.
    via: str = ""  # The entry term or code that matched.
    parts: tuple[Term, ...] = ()  # Where `via` is a compound reference: all that it stands for.


def complete(typed: str, vocabulary: Vocabulary | None = None, limit: int = 10) -> list[Completion]:
    """The whole label first, then codes, labels that begin so, and labels that hold the words."""
    typed = words.tidy(typed)[:MAX_LABEL_LENGTH]
    if not words.match_key(typed):
        return []
    chosen: dict[int | str, Match] = {}
    for match in _matches(typed, vocabulary, limit * _CANDIDATES_PER_PLACE):
        is_part = match.entry_kind == EntryTerm.Kind.PART
        chosen.setdefault(words.match_key(match.label) if is_part else match.term_id, match)
        if len(chosen) == limit:
            break
    matches = list(chosen.values()) or queries.find_labels_containing(typed, vocabulary, limit)
    terms = queries.load_terms({match.term_id for match in matches})
    return [_completion(match, terms[match.term_id]) for match in matches if match.term_id in terms]


def match_all_words(typed: str) -> Q:
    """Matches the terms, or the entry terms, whose label holds every typed word."""
    pieces = typed.replace(",", " ").split()[: queries.MAX_WORDS] or [typed]
    return Q(*(Q(match_key__contains=words.match_key(piece)) for piece in pieces))


def _matches(typed: str, vocabulary: Vocabulary | None, most: int) -> Iterator[Match]:
    key, start = words.match_key(typed), f" {' '.join(words.words(typed))}"

    def rank(match: Match) -> tuple[bool | int | str, ...]:
        label = f" {' '.join(words.words(match.label))}"
        return (
            words.match_key(match.label) != key,
            start not in label,
            match.entry_kind is not None and label != start,
            len(label),
            match.entry_kind is not None,
            match.label != typed,
            label,
            match.term_id,
        )

    rounds = queries.find_matching_labels(typed, vocabulary, most)
    beginning = sorted(next(rounds), key=rank)
    # A label that is typed in full beats a code, which beats a label that is only begun.
    yield from (match for match in beginning if words.match_key(match.label) == key)
    yield from queries.find_matching_codes(typed, vocabulary, most)
    yield from beginning
    for later in rounds:
        yield from sorted(later, key=rank)


def _completion(match: Match, term: Term) -> Completion:
    if match.entry_kind != EntryTerm.Kind.PART:
        return Completion(term, "" if match.label == term.label else match.label)
    parts = Term.objects.active().filter(
        vocabulary=term.vocabulary_id,
        entry_terms__kind=EntryTerm.Kind.PART,
        entry_terms__match_key=words.match_key(match.label),
    )
    return Completion(term, match.label, tuple(parts.distinct()))
