"""Undoing a recorded change, unless what has happened since stands in the way."""

from collections.abc import Iterator
from functools import cache

from django.db import IntegrityError, models, transaction

from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.thesaurus.editing.deletion import delete_terms
from catalog.thesaurus.editing.derived import after_vocabulary_change, find_vocabulary_ids
from catalog.thesaurus.editing.unique_labels import find_duplicate
from catalog.thesaurus.history.descriptions import (
    DifferenceDescriber,
    read_differences,
    read_term_names,
)
from catalog.thesaurus.history.recorder import record_change
from catalog.thesaurus.history.snapshots import Difference, Snapshot, take_snapshot
from catalog.thesaurus.history.writer import write_clusters, write_terms
from catalog.thesaurus.models import Change, ChangedTerm, Term
from catalog.thesaurus.queries.usage import describe_term_uses
from catalog.thesaurus.term_references import undo_reassignments

MAX_CONFLICTS_NAMED = 5


@transaction.atomic
def undo(change: Change, actor: User | None) -> Change:
    """Returns the undoing's own line of the history, which can be undone in its turn."""
    check_undo(change)
    steps = [each.reversed for each in read_differences(change)]
    term_ids = set(read_term_names(change))
    vocabularies = find_vocabulary_ids(term_ids)
    try:
        with record_change(actor, f"Undid: {change}", term_ids) as record:
            record.undoes = change
            write_terms(steps)
            record.handovers = undo_reassignments(change.handovers)
            write_clusters(steps)
            delete_terms(_made_terms(read_differences(change)))
            _check_replaced_terms(steps)
    except IntegrityError:
        raise Refusal(
            "This cannot be undone: a short code, URI or entry term that it would bring back "
            "has been given out again since."
        ) from None
    except Refusal as refusal:
        raise Refusal(f"This cannot be undone. {refusal}") from None
    altered = [each.row["id"] for each in steps if each.table.model is Term]
    after_vocabulary_change(vocabularies | find_vocabulary_ids(term_ids), relabelled=altered)
    assert record.change is not None
    return record.change


def check_undo(change: Change) -> None:
    """Raises the refusal that can be foreseen without writing anything."""
    if not change.can_be_undone:
        raise Refusal("This was not recorded term by term, so it cannot be undone.")
    if Change.objects.filter(undoes=change).exists():
        raise Refusal("This has been undone already.")
    if found := list(dict.fromkeys(_conflicts(change))):
        more = len(found) - MAX_CONFLICTS_NAMED
        named = "; ".join(found[:MAX_CONFLICTS_NAMED]) + (f"; and {more:,} more" * (more > 0))
        raise Refusal(f"This cannot be undone as things stand: {named}.")


def _conflicts(change: Change) -> Iterator[str]:
    recorded, names = read_differences(change), read_term_names(change)
    wording = DifferenceDescriber(names)
    now = take_snapshot(names)
    for each in recorded:
        if not _still_holds(each, now):
            yield f"{wording.subject(each)} has been changed since"
    yield from _lost_references(recorded, names)
    yield from _later_terms(change, recorded, now)

    made = _made_terms(recorded)
    known = {each.key for each in recorded}
    for key, row in take_snapshot(made).items():
        if key not in known:
            yield f"{DifferenceDescriber({}).subject(Difference(key[0], None, row))} has been added since"
    if (
        made
        and not change.handovers
        and (uses := describe_term_uses(Term.objects.filter(pk__among=made)))
    ):
        yield f"its new term is in use by {' and '.join(uses)}; merge or retire it instead"


def _still_holds(difference: Difference, now: Snapshot) -> bool:
    row = now.get(difference.key)
    if row is None or difference.after is None:
        return row is difference.after
    return all(row[each] == difference.after[each] for each in difference.altered_columns)


def _lost_references(recorded: list[Difference], names: dict[int, str]) -> Iterator[str]:
    """What would come back must have its terms, section and vocabulary to come back to."""
    returning = {(each.table.model, each.row.get("id")) for each in recorded if not each.after}

    @cache
    def references(model: type[models.Model]) -> dict[str, type[models.Model]]:
        keys = (each for each in model._meta.fields if isinstance(each, models.ForeignKey))
        return {key.attname: key.target_field.model for key in keys}

    needed: dict[type[models.Model], set[int]] = {}
    for each in recorded:
        for column, model in references(each.table.model).items():
            key = (each.before or {}).get(column)
            if key and column in each.altered_columns and (model, key) not in returning:
                needed.setdefault(model, set()).add(key)
    for model, keys in needed.items():
        stored = model._base_manager.filter(pk__among=keys).values_list("pk", flat=True)
        for key in sorted(keys.difference(stored)):
            name = f"“{names[key]}”" if model is Term else f"its {model._meta.verbose_name}"
            yield f"{name} has been deleted since"


def _later_terms(change: Change, recorded: list[Difference], now: Snapshot) -> Iterator[str]:
    """Terms that have since been retired, or have taken a label that would come back."""
    later = ChangedTerm.objects.filter(change__gt=change.pk).values("term")
    own = {each.row["id"]: each for each in recorded if each.table.model is Term}
    relied_on = set().union(*(each.term_ids for each in recorded)) - set(own)
    for term in Term.objects.filter(pk__among=relied_on, retired=True, pk__in=later):
        yield f"“{term}” has been retired since"
    for key, each in own.items():
        if each.before and {"label", "qualifier", "retired"} & set(each.altered_columns):
            restored = {column: each.before[column] for column in each.altered_columns}
            term = Term(**now.get(each.key, each.before) | restored)
            twins = Term.objects.filter(pk__in=later).exclude(pk__among=own)
            if not term.retired and find_duplicate(term, twins.exclude(pk=key)):
                yield f"another term is now called “{term}”"


def _made_terms(recorded: list[Difference]) -> list[int]:
    return [each.row["id"] for each in recorded if each.table.model is Term and not each.before]


def _check_replaced_terms(steps: list[Difference]) -> None:
    """Undoing an undoing must not strand what was indexed with the term in between."""
    altered = [each.row["id"] for each in steps if each.table.model is Term]
    replaced = Term.objects.filter(pk__among=altered).exclude(replaced_by=None)
    if uses := describe_term_uses(replaced):
        raise Refusal(f"“{replaced[0]}” has since gained {' and '.join(uses)}. Merge it afresh.")
