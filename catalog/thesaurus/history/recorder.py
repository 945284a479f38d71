"""Writes the history, by comparing terms before and after an action."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.db import transaction
from django.db.models import Max

from catalog.accounts.models import User
from catalog.database import insert_rows
from catalog.thesaurus.history.snapshots import (
    Difference,
    collect_term_ids,
    compare_snapshots,
    take_snapshot,
)
from catalog.thesaurus.models import Change, ChangedTerm, EntryTerm, PostOn, Term
from catalog.thesaurus.term_references import ReassignmentLog


@dataclass
class PendingChange:
    """The history entry of an action that is under way, which the action may fill in."""

    description: str
    undoes: Change | None = None
    handovers: ReassignmentLog = field(default_factory=dict)
    change: Change | None = None  # Set afterwards, unless nothing changed.


@contextmanager
def record_change(
    actor: User | None, description: str, term_ids: Iterable[int]
) -> Iterator[PendingChange]:
    """Run the block in a transaction, and record what it does to these terms and to new ones."""
    with transaction.atomic():
        watched_ids = _add_dependent_ids(set(term_ids))
        newest_id = Term.objects.aggregate(newest=Max("pk"))["newest"] or 0
        before = take_snapshot(watched_ids)

        pending = PendingChange(description)
        yield pending

        watched_ids.update(Term.objects.filter(pk__gt=newest_id).values_list("pk", flat=True))
        differences = compare_snapshots(before, take_snapshot(watched_ids))
        if differences or pending.handovers or pending.undoes:
            pending.change = _save_change(actor, pending, differences)


def record_without_undo(actor: User | None, description: str) -> Change:
    """Record an action that is too large to keep row by row, such as an import."""
    return Change.objects.create(
        actor=actor, actor_name=_get_actor_name(actor), description=description, can_be_undone=False
    )


def _save_change(
    actor: User | None, pending: PendingChange, differences: list[Difference]
) -> Change:
    change = Change.objects.create(
        actor=actor,
        actor_name=_get_actor_name(actor),
        description=pending.description,
        undoes=pending.undoes,
        differences=differences,
        handovers=pending.handovers,
    )
    rows = [(change.pk, term_id, name) for term_id, name in _find_term_names(differences).items()]
    insert_rows(ChangedTerm, ("change_id", "term_id", "name"), rows)
    return change


def _get_actor_name(actor: User | None) -> str:
    return actor.get_username() if actor else ""


def _add_dependent_ids(term_ids: set[int]) -> set[int]:
    """Add the terms that change with these: by a shared entry term, replacement or notation."""
    match_keys = EntryTerm.objects.filter(term__among=term_ids).values("match_key")
    sharing_ids = EntryTerm.objects.filter(match_key__in=match_keys).values_list("term", flat=True)
    replaced_ids = Term.objects.filter(replaced_by__among=term_ids).values_list("pk", flat=True)
    coded_terms = Term.objects.filter(pk__among=term_ids, vocabulary__hierarchical_notation=True)
    narrower_ids = PostOn.objects.filter(posts_on__in=coded_terms).values_list("term", flat=True)
    return term_ids.union(sharing_ids, replaced_ids, narrower_ids)


def _find_term_names(differences: list[Difference]) -> dict[int, str]:
    """Return the name of each touched term, by its id, deleted terms included."""
    names = {}
    for difference in differences:
        if difference.is_term and not difference.after:
            deleted_term = Term(**difference.row)
            names[deleted_term.pk] = str(deleted_term)
    terms = Term.objects.filter(pk__among=collect_term_ids(differences))
    for term in terms.only("label", "qualifier"):
        names[term.pk] = str(term)
    return names
