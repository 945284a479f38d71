"""Completes a term from the first letters of any of its words, synonyms or codes."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import Q

from catalog import words
from catalog.thesaurus.autocomplete import queries
from catalog.thesaurus.autocomplete.queries import Match
from catalog.thesaurus.models import MAX_LABEL_LENGTH, EntryTerm, Term, Vocabulary

# Several of the matches may be synonyms of one term.
_MATCHES_PER_COMPLETION = 4


class Completion(NamedTuple):
    term: Term  # Only the fields that name it are loaded.
    via: str = ""  # The entry term or code that matched.
    parts: tuple[Term, ...] = ()  # Where `via` is a compound reference: all that it stands for.


def complete(typed: str, vocabulary: Vocabulary | None = None, limit: int = 10) -> list[Completion]:
    """Return the best completions of the typed text.

    The whole label comes first, then codes, labels that begin so, and labels that hold the words.
    """
    typed = words.tidy(typed)[:MAX_LABEL_LENGTH]
    if not words.match_key(typed):
        return []
    # One match for each term, and one for each compound reference.
    best_matches: dict[int | str, Match] = {}
    for match in _find_matches(typed, vocabulary, limit * _MATCHES_PER_COMPLETION):
        if match.entry_kind == EntryTerm.Kind.PART:
            best_matches.setdefault(words.match_key(match.label), match)
        else:
            best_matches.setdefault(match.term_id, match)
        if len(best_matches) == limit:
            break
    matches = list(best_matches.values())
    if not matches:
        matches = queries.find_labels_containing(typed, vocabulary, limit)

    terms = queries.load_terms({match.term_id for match in matches})
    completions = []
    for match in matches:
        if match.term_id in terms:
            completions.append(_make_completion(match, terms[match.term_id]))
    return completions


def match_all_words(typed: str) -> Q:
    """Return a filter for the terms, or the entry terms, whose label holds every typed word."""
    typed_words = typed.replace(",", " ").split() or [typed]
    condition = Q()
    for word in typed_words[: queries.MAX_WORDS]:
        condition &= Q(match_key__contains=words.match_key(word))
    return condition


def _find_matches(typed: str, vocabulary: Vocabulary | None, limit: int) -> Iterator[Match]:
    """Yield the matches, best first. A query is run only once its matches are needed."""
    match_key = words.match_key(typed)
    typed_words = _join_words(typed)

    def rank(match: Match) -> tuple[bool | int | str, ...]:
        label_words = _join_words(match.label)
        is_entry_term = match.entry_kind is not None
        return (
            words.match_key(match.label) != match_key,
            typed_words not in label_words,
            is_entry_term and label_words != typed_words,
            len(label_words),
            is_entry_term,
            match.label != typed,
            label_words,
            match.term_id,
        )

    rounds = queries.find_matching_labels(typed, vocabulary, limit)
    prefix_matches = sorted(next(rounds), key=rank)
    # A label that is typed in full beats a code, which beats a label that is only begun.
    for match in prefix_matches:
        if words.match_key(match.label) == match_key:
            yield match
    yield from queries.find_matching_codes(typed, vocabulary, limit)
    yield from prefix_matches
    for matches in rounds:
        yield from sorted(matches, key=rank)


def _join_words(text: str) -> str:
    """Return the text's words, each after a space."""
    return " " + " ".join(words.split_words(text))


def _make_completion(match: Match, term: Term) -> Completion:
    if match.entry_kind == EntryTerm.Kind.PART:
        parts = Term.objects.active().filter(
            vocabulary=term.vocabulary_id,
            entry_terms__kind=EntryTerm.Kind.PART,
            entry_terms__match_key=words.match_key(match.label),
        )
        return Completion(term, via=match.label, parts=tuple(parts.distinct()))
    if match.label == term.label:
        return Completion(term)
    return Completion(term, via=match.label)
