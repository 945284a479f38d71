"""Deleting terms that nothing depends on."""

from collections.abc import Iterable, Sequence

from django.db import transaction

from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.thesaurus.closure import refresh_closure
from catalog.thesaurus.clusters import other_terms
from catalog.thesaurus.history import recording
from catalog.thesaurus.models import EntryTerm, PostOn, Term
from catalog.thesaurus.settling import settle
from catalog.thesaurus.usage import uses_of_terms


def obstacles(term_ids: Iterable[int]) -> list[str]:
    """What keeps these terms from being deleted."""
    going = set(term_ids)
    parts = EntryTerm.objects.filter(term__among=going, kind=EntryTerm.Kind.PART)
    others = other_terms(listed := list(parts.select_related("term")))
    # With a part gone, the reference would quietly come to mean something wider.
    broken = [
        f"the compound reference “{part.label}”"
        for part in listed
        if any(other.pk not in going for other in others[part.pk])
    ]
    return [*uses_of_terms(Term.objects.filter(pk__among=going)), *dict.fromkeys(broken)]


@transaction.atomic
def delete_terms(term_ids: Iterable[int]) -> None:
    """Narrower terms stay, and no longer post on what lay above the deleted ones."""
    going = set(term_ids)
    if reasons := obstacles(going):
        raise Refusal(f"A term in use cannot be deleted. In use by: {', '.join(reasons)}.")
    below = set(PostOn.objects.filter(posts_on__among=going).values_list("term", flat=True))
    Term.objects.filter(pk__among=going).delete()
    refresh_closure(below - going)


@transaction.atomic
def delete_on_record(terms: Sequence[Term], actor: User | None) -> None:
    keys = [term.pk for term in terms]
    what = f"“{terms[0]}”" if len(terms) == 1 else f"{len(terms):,} terms"
    with recording(actor, f"Deleted {what}", keys):
        delete_terms(keys)
    # With one of its meanings gone, an ambiguous synonym may now post.
    settle({term.vocabulary_id for term in terms})
