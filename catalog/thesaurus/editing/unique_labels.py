"""Two terms of one vocabulary may share a label only if their qualifiers differ."""

from catalog import words
from catalog.errors import Refusal
from catalog.thesaurus.models import Term, TermQuerySet


def find_duplicate(term: Term, among: TermQuerySet | None = None) -> Term | None:
    """Case counts, as it does in matching: CO and Co are two labels."""
    others = (Term.objects.all() if among is None else among).active()
    for other in others.filter(match_key=words.match_key(term.label)).exclude(pk=term.pk):
        if (
            other.vocabulary_id == term.vocabulary_id
            and words.spelling(other.label) == words.spelling(term.label)
            and words.match_key(other.qualifier) == words.match_key(term.qualifier)
        ):
            return other
    return None


def check_label_is_unique(term: Term) -> None:
    if twin := find_duplicate(term):
        raise Refusal(
            f"This vocabulary already has the term “{twin}”. If the two mean the same, merge them. "
            "If this one means something else, give it a qualifier of its own."
        )
