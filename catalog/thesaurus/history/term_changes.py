"""Tells which terms are new, renamed, moved, replaced or gone: in an edition, or between dates."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils import timezone

from catalog import words
from catalog.thesaurus.history.descriptions import read_differences, read_term_names
from catalog.thesaurus.history.snapshots import Difference, Snapshot, TableRow, compare_snapshots
from catalog.thesaurus.models import Change, ImportRecord, Note, Relation, Term, Vocabulary

NEW = "new"
RENAMED = "renamed"
MOVED = "moved"
REPLACED = "replaced"
SPLIT = "split"
GONE = "gone"
TITLES = {
    NEW: "New terms",
    RENAMED: "Renamed terms",
    MOVED: "Moved terms",
    REPLACED: "Replaced terms",
    SPLIT: "Split terms",
    GONE: "Terms that are gone",
}

_SPLIT_NOTE = "Split into "


class TermChange(NamedTuple):
    """One line of a report of changes. `ImportRecord.term_changes` stores each as a list."""

    kind: str
    term_id: int
    term: str  # For a renamed term, its old name.
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.term}: {self.detail}" if self.detail else self.term


class DatedTermChange(NamedTuple):
    day: date
    line: TermChange


def take_outline(vocabulary: Vocabulary) -> Snapshot:
    """Return a snapshot of the vocabulary's names and hierarchy alone."""
    outline: Snapshot = {}
    columns = ("id", "label", "qualifier", "retired", "replaced_by_id")
    for term in vocabulary.terms.order_by("filing_key", "pk").values(*columns):
        outline["term", term["id"]] = dict(term)
    post_ons = Relation.objects.filter(source__vocabulary=vocabulary, kind=Relation.Kind.POST_ON)
    for source_id, target_id in post_ons.values_list("source", "target"):
        row = {"source_id": source_id, "kind": "post_on", "target_id": target_id}
        outline["relation", (source_id, target_id)] = row
    return outline


def compare_with_outline(before: Snapshot, vocabulary: Vocabulary) -> list[TermChange]:
    """Return what has happened to the vocabulary's terms since the outline was taken."""
    after = take_outline(vocabulary)
    names = {}
    for (table_name, key), row in (before | after).items():
        if table_name == "term":
            names[key] = _format_name(row)
    return list_term_changes(compare_snapshots(before, after), names)


def list_term_changes(
    differences: Iterable[Difference], names: Mapping[int, str]
) -> list[TermChange]:
    """Return the changes of terms that these differences amount to."""
    terms = []
    splits = {}
    lost: defaultdict[int, list[str]] = defaultdict(list)
    gained: defaultdict[int, list[str]] = defaultdict(list)
    for difference in differences:
        row = difference.row
        if difference.table_name == "term":
            terms.append(difference)
        elif difference.table_name == "relation" and row["kind"] == "post_on":
            parents = gained if difference.after else lost
            parents[row["source_id"]].append(names[row["target_id"]])
        elif difference.table.model is Note and row["text"].startswith(_SPLIT_NOTE):
            splits[row["term_id"]] = row["text"].removeprefix("Split ").removesuffix(".")

    lines: list[TermChange] = []
    for difference in terms:
        lines.extend(_describe_term(difference, names, gained, splits))
    settled_ids = {line.term_id for line in lines if line.kind != RENAMED}
    settled_ids.update(term.row["id"] for term in terms if term.row["retired"])
    for term_id in lost | gained:
        if term_id not in settled_ids:
            detail = _describe_move(lost[term_id], gained[term_id])
            lines.append(TermChange(MOVED, term_id, names[term_id], detail))
    return lines


def read_term_changes(change: Change) -> list[TermChange]:
    """Return what an entry of the history did to terms, whether an import or a curator's edit."""
    records = ImportRecord.objects.filter(change=change)
    stored = records.values_list("term_changes", flat=True).first()
    if stored is not None:
        return [TermChange(*line) for line in stored]
    return list_term_changes(read_differences(change), read_term_names(change))


def list_changes_between(
    vocabulary: Vocabulary | None, first_day: date | None, last_day: date | None
) -> list[DatedTermChange]:
    """Return the changes of those days. One that was also undone within them is left out."""
    changes = Change.objects.order_by("pk").defer("handovers")
    if first_day:
        changes = changes.filter(made_at__date__gte=first_day)
    if last_day:
        changes = changes.filter(made_at__date__lte=last_day)
    standing: dict[int, Change] = {}
    for change in changes:
        if change.undoes_id in standing:
            del standing[change.undoes_id]
        else:
            standing[change.pk] = change
    chosen = changes.filter(pk__among=standing)
    if vocabulary:
        chosen = chosen.filter(pk__among=_find_change_ids(chosen, vocabulary))
    return list_dated_changes(chosen)


def list_dated_changes(changes: Iterable[Change]) -> list[DatedTermChange]:
    """Return what these entries of the history did to terms, by kind and then in filing order."""
    lines = []
    for change in changes:
        day = timezone.localdate(change.made_at)
        lines += [DatedTermChange(day, line) for line in read_term_changes(change)]
    kinds = list(TITLES)
    lines.sort(key=lambda dated: (kinds.index(dated.line.kind), words.filing_key(dated.line.term)))
    return lines


def _find_change_ids(changes: QuerySet[Change], vocabulary: Vocabulary) -> set[int]:
    """Return the ids of those changes that concern the vocabulary."""
    imports = changes.filter(import_record__vocabulary=vocabulary)
    change_ids = set(imports.values_list("pk", flat=True))
    edits = changes.filter(import_record=None)
    term_ids = set(vocabulary.terms.values_list("pk", flat=True))
    for change in edits:
        for difference in read_differences(change):
            if difference.is_term and difference.row["vocabulary_id"] == vocabulary.pk:
                term_ids.add(difference.row["id"])  # It may have been deleted.
    touching = edits.filter(terms__term__among=term_ids)
    return change_ids.union(touching.values_list("pk", flat=True))


def _describe_term(
    difference: Difference,
    names: Mapping[int, str],
    gained: Mapping[int, list[str]],
    splits: Mapping[int, str],
) -> Iterator[TermChange]:
    before = difference.before
    after = difference.after
    term_id = difference.row["id"]
    if after and not after["retired"] and (not before or before["retired"]):
        detail = f"under {'; '.join(gained[term_id])}" if gained.get(term_id) else ""
        yield TermChange(NEW, term_id, _format_name(after), detail)
        return
    if not before:
        return
    name = _format_name(before)
    if not after:
        yield TermChange(GONE, term_id, name, "deleted")
    elif not after["retired"]:
        # Gaining or losing a qualifier only follows from another term's label.
        is_requalified = before["qualifier"] and after["qualifier"] and name != _format_name(after)
        if before["label"] != after["label"] or is_requalified:
            yield TermChange(RENAMED, term_id, name, f"now {_format_name(after)}")
    elif after["replaced_by_id"] and not before["replaced_by_id"]:
        replacement_id = after["replaced_by_id"]
        replacement = names.get(replacement_id) or Term.objects.get(pk=replacement_id)
        yield TermChange(REPLACED, term_id, name, f"use {replacement}")
    elif term_id in splits:
        yield TermChange(SPLIT, term_id, name, splits[term_id])
    elif not before["retired"]:
        yield TermChange(GONE, term_id, name, "retired, with no replacement")


def _describe_move(lost: list[str], gained: list[str]) -> str:
    if lost and gained:
        return f"from {'; '.join(lost)} to {'; '.join(gained)}"
    if gained:
        return f"now under {'; '.join(gained)}"
    return f"no longer under {'; '.join(lost)}"


def _format_name(row: TableRow) -> str:
    return f"{row['label']} [{row['qualifier']}]" if row["qualifier"] else row["label"]
