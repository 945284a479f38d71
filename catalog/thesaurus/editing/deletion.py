"""Deletes terms that nothing depends on."""

from collections.abc import Iterable, Sequence

from django.db import transaction

from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.thesaurus.closure import refresh_closure
from catalog.thesaurus.editing.derived import after_vocabulary_change
from catalog.thesaurus.history import record_change
from catalog.thesaurus.models import EntryTerm, Term
from catalog.thesaurus.queries.clusters import find_other_terms
from catalog.thesaurus.queries.hierarchy import find_descendant_ids
from catalog.thesaurus.queries.usage import describe_term_uses


def find_obstacles(term_ids: Iterable[int]) -> list[str]:
    """Return a description of each thing that keeps these terms from being deleted."""
    term_ids = set(term_ids)
    entries = EntryTerm.objects.filter(term__among=term_ids, kind=EntryTerm.Kind.PART)
    parts = list(entries.select_related("term"))
    other_terms = find_other_terms(parts)

    obstacles = describe_term_uses(Term.objects.filter(pk__among=term_ids))
    for part in parts:
        # With a part gone, the reference would quietly come to mean something wider.
        if any(other.pk not in term_ids for other in other_terms[part.pk]):
            obstacle = f"the compound reference “{part.label}”"
            if obstacle not in obstacles:
                obstacles.append(obstacle)
    return obstacles


@transaction.atomic
def delete_terms(term_ids: Iterable[int]) -> None:
    """Delete the terms. Their narrower terms stay, and no longer post on what lay above them."""
    term_ids = set(term_ids)
    obstacles = find_obstacles(term_ids)
    if obstacles:
        raise Refusal(f"A term in use cannot be deleted. In use by: {', '.join(obstacles)}.")
    narrower_ids = find_descendant_ids(term_ids) - term_ids
    Term.objects.filter(pk__among=term_ids).delete()
    refresh_closure(narrower_ids)


@transaction.atomic
def delete_with_history(terms: Sequence[Term], actor: User | None) -> None:
    """Delete the terms as one change in the history."""
    subject = f"“{terms[0]}”" if len(terms) == 1 else f"{len(terms):,} terms"
    term_ids = [term.pk for term in terms]
    with record_change(actor, f"Deleted {subject}", term_ids):
        delete_terms(term_ids)
    # With one of its meanings gone, an ambiguous synonym may now post.
    after_vocabulary_change({term.vocabulary_id for term in terms})
