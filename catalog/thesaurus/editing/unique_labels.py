"""The rule that two terms of a vocabulary may share a label only if their qualifiers differ."""

from collections.abc import Iterator

from catalog import words
from catalog.errors import Refusal
from catalog.thesaurus.models import Term, TermQuerySet


def find_terms_with_label(label: str, vocabulary_id: int, terms: TermQuerySet) -> Iterator[Term]:
    """Yield those of the terms that are active in the vocabulary and have this label.

    Case counts, as it does in matching: CO and Co are two labels.
    """
    spelling = words.normalize_spelling(label)
    for term in terms.active().filter(match_key=words.match_key(label)):
        if term.vocabulary_id == vocabulary_id and words.normalize_spelling(term.label) == spelling:
            yield term


def find_duplicate(term: Term, among: TermQuerySet | None = None) -> Term | None:
    """Return another active term of the vocabulary with the same label and qualifier, if any."""
    if among is None:
        among = Term.objects.all()
    for other in find_terms_with_label(term.label, term.vocabulary_id, among.exclude(pk=term.pk)):
        if words.match_key(other.qualifier) == words.match_key(term.qualifier):
            return other
    return None


def check_label_is_unique(term: Term) -> None:
    duplicate = find_duplicate(term)
    if duplicate:
        raise Refusal(
            f"This vocabulary already has the term “{duplicate}”. "
            "If the two mean the same, merge them. "
            "If this one means something else, give it a qualifier of its own."
        )
