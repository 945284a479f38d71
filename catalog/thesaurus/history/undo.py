"""Undoes a recorded change, unless what has happened since conflicts with that."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from django.db import IntegrityError, models, transaction
from django.db.models import Q, QuerySet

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
from catalog.thesaurus.history.imports import check_import_undo, undo_import
from catalog.thesaurus.history.recorder import record_change
from catalog.thesaurus.history.snapshots import (
    Difference,
    Snapshot,
    collect_term_ids,
    take_snapshot,
)
from catalog.thesaurus.history.writer import write_clusters, write_terms
from catalog.thesaurus.mappings.targets import follow_uri_changes
from catalog.thesaurus.models import Change, ChangedTerm, EntryTerm, ImportRecord, Term, Vocabulary
from catalog.thesaurus.queries.usage import describe_term_uses
from catalog.thesaurus.term_references import ReassignmentLog, undo_reassignments
from catalog.thesaurus.waiting_words import WAITING, add_to_log, get_waiting_words

MAX_CONFLICTS_NAMED = 5
# How the history's entries for decisions in the review queue begin.
REJECTION_PREFIX = "Rejected “"
DECISION_PREFIXES = ("Accepted “", REJECTION_PREFIX, "Reopened “")

# Restoring one of these may give a term the name of another active term.
_NAME_COLUMNS = {"label", "qualifier", "retired"}


@transaction.atomic
def undo(change: Change, actor: User | None) -> Change:
    """Reverse the change. Return the new history entry, which can be undone in its turn."""
    check_undo(change)
    if ImportRecord.objects.filter(change=change).exists():
        return undo_import(change, actor).change
    differences = read_differences(change)
    reversals = [difference.reversed for difference in differences]
    altered_ids = [difference.row["id"] for difference in differences if difference.is_term]
    term_ids = set(read_term_names(change))
    vocabulary_ids = find_vocabulary_ids(term_ids)
    try:
        with record_change(actor, f"Undid: {change}", term_ids) as pending:
            pending.undoes = change
            with follow_uri_changes(Term.objects.filter(pk__among=altered_ids)):
                write_terms(reversals)
            restored = get_waiting_words().reverse(change.handovers.get(WAITING, {"moves": []}))
            pending.handovers = undo_reassignments(change.handovers)
            add_to_log(pending.handovers, restored)
            write_clusters(reversals)
            _release_documents(change, pending.handovers)
            delete_terms(_list_created_term_ids(differences))
            _check_replaced_terms(_list_retired_again_ids(change, differences))
    except IntegrityError:
        raise Refusal(
            "This cannot be undone: a short code, URI or entry term that it would bring back "
            "has been given out again since."
        ) from None
    except Refusal as refusal:
        raise Refusal(f"This cannot be undone. {refusal}") from None

    vocabulary_ids |= find_vocabulary_ids(term_ids)  # Deleted terms may have come back.
    after_vocabulary_change(vocabulary_ids, relabelled=altered_ids)
    assert pending.change is not None
    return pending.change


def is_review_decision(change: Change) -> bool:
    """Return whether the change accepted, rejected or reopened words in the review queue."""
    return change.description.startswith(DECISION_PREFIXES)


def list_review_decisions() -> QuerySet[Change]:
    """Return the decisions of the review queue, the latest first."""
    condition = Q()
    for prefix in DECISION_PREFIXES:
        condition |= Q(description__startswith=prefix)
    return Change.objects.filter(condition).defer("differences", "handovers")


def _release_documents(change: Change, log: ReassignmentLog) -> None:
    """Make the documents wait again that were posted through words which the change added."""
    if not change.handovers.keys() <= {WAITING}:
        return  # A merge or a split has put its own documents back.
    waiting_words = get_waiting_words()
    differences = read_differences(change)
    entries = []
    for difference in differences:
        if difference.table.model is EntryTerm and not difference.before:
            entries.append((difference.row["term_id"], difference.row["label"]))
    released = waiting_words.release_words(entries)
    add_to_log(log, released)
    if is_review_decision(change):
        add_to_log(log, waiting_words.release_terms(_list_created_term_ids(differences)))
    if released["moves"]:
        vocabulary_ids = find_vocabulary_ids([term_id for term_id, _ in entries])
        for vocabulary in Vocabulary.objects.filter(pk__among=vocabulary_ids):
            add_to_log(log, waiting_words.post(vocabulary, alerts=False))


def check_undo(change: Change) -> None:
    """Refuse to undo the change, for any reason that can be found without writing."""
    if change.undoes_id and ImportRecord.objects.filter(change=change).exists():
        raise Refusal("This cannot be undone. To redo the import, import its file again.")
    if not change.can_be_undone:
        raise Refusal("This was not recorded term by term, so it cannot be undone.")
    if Change.objects.filter(undoes=change).exists():
        raise Refusal("This has been undone already.")
    if record := ImportRecord.objects.filter(change=change).defer("rows").first():
        check_import_undo(record)
    conflicts = list(dict.fromkeys(_find_conflicts(change)))
    if not conflicts:
        return
    named = conflicts[:MAX_CONFLICTS_NAMED]
    if len(conflicts) > MAX_CONFLICTS_NAMED:
        named.append(f"and {len(conflicts) - MAX_CONFLICTS_NAMED:,} more")
    raise Refusal(f"This cannot be undone as things stand: {'; '.join(named)}.")


def _find_conflicts(change: Change) -> Iterator[str]:
    """Yield a description of each later event that keeps the change from being undone."""
    differences = read_differences(change)
    if not differences:
        return
    names = read_term_names(change)
    describer = DifferenceDescriber(names)
    current = take_snapshot(names)
    for difference in differences:
        if not _is_unchanged(difference, current):
            yield f"{describer.subject(difference)} has been changed since"
    yield from _find_deleted_references(differences, names)
    yield from _find_term_conflicts(change, differences, current)
    yield from _find_uses_of_created_terms(change, differences)


def _is_unchanged(difference: Difference, current: Snapshot) -> bool:
    """Return whether the row is still as the change left it."""
    row = current.get(difference.key)
    if difference.after is None:
        return row is None
    if row is None:
        return False
    return all(row[column] == difference.after[column] for column in difference.altered_columns)


def _find_deleted_references(differences: list[Difference], names: dict[int, str]) -> Iterator[str]:
    """Yield a conflict for each deleted term, section or vocabulary that a restored row needs."""
    restored = set()
    for difference in differences:
        if not difference.after:
            restored.add((difference.table.model, difference.row.get("id")))

    needed_ids: defaultdict[type[models.Model], set[int]] = defaultdict(set)
    for difference in differences:
        old_row = difference.before or {}
        for column, model in _get_foreign_keys(difference.table.model).items():
            pk = old_row.get(column)
            if pk and column in difference.altered_columns and (model, pk) not in restored:
                needed_ids[model].add(pk)

    for model, pks in needed_ids.items():
        stored_pks = model._base_manager.filter(pk__among=pks).values_list("pk", flat=True)
        for pk in sorted(pks.difference(stored_pks)):
            if model is Term:
                yield f"“{names[pk]}” has been deleted since"
            else:
                yield f"its {model._meta.verbose_name} has been deleted since"


@cache
def _get_foreign_keys(model: type[models.Model]) -> dict[str, type[models.Model]]:
    """Return the model that each foreign key points to, by the key's column."""
    targets = {}
    for field in model._meta.fields:
        if isinstance(field, models.ForeignKey):
            targets[field.attname] = field.target_field.model
    return targets


def _find_term_conflicts(
    change: Change, differences: list[Difference], current: Snapshot
) -> Iterator[str]:
    """Yield a conflict for each term that has since been retired, or has taken a needed label."""
    changed_later = ChangedTerm.objects.filter(change__gt=change.pk).values("term")
    term_differences = [difference for difference in differences if difference.is_term]
    altered_ids = {difference.row["id"] for difference in term_differences}
    referenced_ids = collect_term_ids(differences) - altered_ids
    for term in Term.objects.filter(pk__among=referenced_ids, retired=True, pk__in=changed_later):
        yield f"“{term}” has been retired since"

    other_terms = Term.objects.filter(pk__in=changed_later).exclude(pk__among=altered_ids)
    for difference in term_differences:
        if not difference.before or _NAME_COLUMNS.isdisjoint(difference.altered_columns):
            continue
        row = dict(current.get(difference.key, difference.before))
        for column in difference.altered_columns:
            row[column] = difference.before[column]
        restored_term = Term(**row)
        if not restored_term.retired and find_duplicate(restored_term, other_terms):
            yield f"another term is now called “{restored_term}”"


def _find_uses_of_created_terms(change: Change, differences: list[Difference]) -> Iterator[str]:
    """Yield a conflict for whatever has since come to depend on a term that the change made."""
    created_ids = _list_created_term_ids(differences)
    recorded_keys = {difference.key for difference in differences}
    for row_key, row in take_snapshot(created_ids).items():
        if row_key not in recorded_keys:
            table_name, _ = row_key
            subject = DifferenceDescriber({}).subject(Difference(table_name, None, row))
            yield f"{subject} has been added since"

    if created_ids and not change.handovers and not is_review_decision(change):
        uses = describe_term_uses(Term.objects.filter(pk__among=created_ids))
        if uses:
            yield f"its new term is in use by {' and '.join(uses)}; merge or retire it instead"


def _list_created_term_ids(differences: list[Difference]) -> list[int]:
    return [
        difference.row["id"]
        for difference in differences
        if difference.is_term and not difference.before
    ]


def _list_retired_again_ids(change: Change, differences: list[Difference]) -> list[int]:
    """Return the terms that undoing this change may retire, or replace, once more."""
    term_ids = []
    for difference in differences:
        if difference.is_term and (change.undoes_id or "retired" in difference.altered_columns):
            term_ids.append(difference.row["id"])
    return term_ids


def _check_replaced_terms(term_ids: list[int]) -> None:
    """Refuse to redo a merge if the term has been used since the merge was undone."""
    replaced = Term.objects.filter(pk__among=term_ids).exclude(replaced_by=None)
    uses = describe_term_uses(replaced)
    if uses:
        raise Refusal(f"“{replaced[0]}” has since gained {' and '.join(uses)}. Merge it afresh.")
