"""Writing the history: terms are compared before and after a deed."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.db import transaction
from django.db.models import Max

from catalog.accounts.models import User
from catalog.database import insert_rows
from catalog.thesaurus.history.snapshots import Difference, compare_snapshots, take_snapshot
from catalog.thesaurus.models import Change, ChangedTerm, EntryTerm, PostOn, Term
from catalog.thesaurus.term_references import ReassignmentLog


@dataclass
class PendingChange:
    """What a deed may add to its own line of the history."""

    description: str
    undoes: Change | None = None
    handovers: ReassignmentLog = field(default_factory=dict)
    change: Change | None = None  # Set afterwards, unless nothing changed.


@contextmanager
def record_change(
    actor: User | None, description: str, term_ids: Iterable[int]
) -> Iterator[PendingChange]:
    """One transaction, recorded with all that it does to these terms and to any that it makes."""
    with transaction.atomic():
        watched = _with_dependants(set(term_ids))
        newest = Term.objects.aggregate(key=Max("pk"))["key"] or 0
        before = take_snapshot(watched)
        yield (record := PendingChange(description))
        watched.update(Term.objects.filter(pk__gt=newest).values_list("pk", flat=True))
        found = compare_snapshots(before, take_snapshot(watched))
        if found or record.handovers or record.undoes:
            record.change = Change.objects.create(
                actor=actor,
                actor_name=actor.get_username() if actor else "",
                description=record.description,
                undoes=record.undoes,
                differences=found,
                handovers=record.handovers,
            )
            rows = ((record.change.pk, *term) for term in _names(found).items())
            insert_rows(ChangedTerm, ("change_id", "term_id", "name"), rows)


def record_without_undo(actor: User | None, description: str) -> Change:
    """For what is too large to keep row by row, such as an import."""
    name = actor.get_username() if actor else ""
    return Change.objects.create(
        actor=actor, actor_name=name, description=description, can_be_undone=False
    )


def _with_dependants(term_ids: set[int]) -> set[int]:
    """Add the terms that change with these: by a shared entry term, replacement or notation."""
    own_entries = EntryTerm.objects.filter(term__among=term_ids).values("match_key")
    sharing = EntryTerm.objects.filter(match_key__in=own_entries).values_list("term", flat=True)
    replaced = Term.objects.filter(replaced_by__among=term_ids).values_list("pk", flat=True)
    notated = Term.objects.filter(pk__among=term_ids, vocabulary__hierarchical_notation=True)
    below = PostOn.objects.filter(posts_on__in=notated).values_list("term", flat=True)
    return term_ids.union(sharing, replaced, below)


def _names(found: list[Difference]) -> dict[int, str]:
    term_ids = set().union(*(each.term_ids for each in found))
    deleted = [Term(**each.row) for each in found if each.table.model is Term and not each.after]
    stored = Term.objects.filter(pk__among=term_ids).only("label", "qualifier")
    return {term.pk: str(term) for term in (*deleted, *stored)}
