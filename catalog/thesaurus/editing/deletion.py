"""Deleting terms that nothing depends on."""

from collections.abc import Iterable, Sequence

from django.db import transaction

from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.thesaurus.closure import refresh_closure
from catalog.thesaurus.editing.derived import after_vocabulary_change
from catalog.thesaurus.history import record_change
from catalog.thesaurus.models import EntryTerm, PostOn, Term
from catalog.thesaurus.queries.clusters import find_other_terms
from catalog.thesaurus.queries.usage import describe_term_uses


def find_obstacles(term_ids: Iterable[int]) -> list[str]:
    """What keeps these terms from being deleted."""
    going = set(term_ids)
    parts = EntryTerm.objects.filter(term__among=going, kind=EntryTerm.Kind.PART)
    others = find_other_terms(listed := list(parts.select_related("term")))
    # With a part gone, the reference would quietly come to mean something wider.
    broken = [
        f"the compound reference “{part.label}”"
        for part in listed
        if any(other.pk not in going for other in others[part.pk])
    ]
    return [*describe_term_uses(Term.objects.filter(pk__among=going)), *dict.fromkeys(broken)]


@transaction.atomic
def delete_terms(term_ids: Iterable[int]) -> None:
    """Narrower terms stay, and no longer post on what lay above the deleted ones."""
    going = set(term_ids)
    if reasons := find_obstacles(going):
        raise Refusal(f"A term in use cannot be deleted. In use by: {', '.join(reasons)}.")
    below = set(PostOn.objects.filter(posts_on__among=going).values_list("term", flat=True))
    Term.objects.filter(pk__among=going).delete()
    refresh_closure(below - going)


@transaction.atomic
def delete_with_history(terms: Sequence[Term], actor: User | None) -> None:
    keys = [term.pk for term in terms]
    what = f"“{terms[0]}”" if len(terms) == 1 else f"{len(terms):,} terms"
    with record_change(actor, f"Deleted {what}", keys):
        delete_terms(keys)
    # With one of its meanings gone, an ambiguous synonym may now post.
    after_vocabulary_change({term.vocabulary_id for term in terms})
