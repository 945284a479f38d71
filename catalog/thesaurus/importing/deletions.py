"""Deletes what a file asks to have deleted."""

from collections.abc import Iterable

from django.db.models import Q

from catalog import words
from catalog.errors import Refusal
from catalog.formats.thesaurus.records import Deletion
from catalog.thesaurus.editing.deletion import delete_terms
from catalog.thesaurus.editing.relations import Edge, change_relations
from catalog.thesaurus.importing.batch import Batch
from catalog.thesaurus.importing.summary import ENTRY, POST_ON, RELATION, TERM
from catalog.thesaurus.models import EntryTerm, Relation, Term


def apply_deletions(batch: Batch, deletions: Iterable[Deletion]) -> list[Deletion]:
    """Apply the deletions, and return those that name nothing in the vocabulary."""
    not_found = []
    # Terms last: the other deletions may name them, or free them.
    for deletion in sorted(deletions, key=lambda deletion: deletion.kind == "term"):
        if not _apply_deletion(batch, deletion):
            not_found.append(deletion)
    return not_found


def warn_not_found(batch: Batch, deletions: Iterable[Deletion]) -> None:
    for deletion in deletions:
        if deletion.cancels:
            continue
        ends = (deletion.label or deletion.term_code, deletion.other_label or deletion.other_code)
        named = " and ".join(f"“{end}”" for end in ends if end)
        _warn(batch, deletion, f"There is nothing to delete for {named}.")


def _apply_deletion(batch: Batch, deletion: Deletion) -> bool:
    """Apply one deletion, and return whether it named anything."""
    terms = batch.vocabulary.terms
    entries = EntryTerm.objects.filter(term__vocabulary=batch.vocabulary).select_related("term")
    first = _build_filter(deletion.label, deletion.term_code)
    other = _build_filter(deletion.other_label, deletion.other_code)
    named = list(terms.filter(first))
    exact = [term for term in named if term.label == words.tidy(deletion.label)]
    if exact:
        named = exact
    if len(named) > 1:
        choices = ", ".join(f"“{term}”" for term in named)
        _warn(batch, deletion, f"Nothing is deleted: this could mean any of {choices}.")
        return True
    if deletion.kind == "term":
        if named:
            _delete_term(batch, deletion, named[0])
            return True
        return _delete_entries(batch, list(entries.filter(first)))
    if not named:
        return False
    if deletion.kind in EntryTerm.Kind.values:
        return _delete_entries(batch, list(entries.filter(other, term=named[0])))
    other_end = terms.filter(other).first()
    if other_end is None:
        return False
    return _delete_relation(batch, named[0], deletion.kind, other_end)


def _build_filter(label: str, term_code: int | None) -> Q:
    """Match by label where there is one, since a term code is only unique within its section."""
    if label:
        return Q(match_key=words.match_key(label))
    return Q(term_code=term_code, term_code__isnull=False)


def _delete_term(batch: Batch, deletion: Deletion, term: Term) -> None:
    try:
        delete_terms([term.pk])
    except Refusal as refusal:
        _warn(batch, deletion, f"“{term}” is kept. {refusal}")
    else:
        batch.summary.record("removed", TERM, [term])


def _delete_entries(batch: Batch, entries: list[EntryTerm]) -> bool:
    batch.summary.record("removed", ENTRY, entries, lambda entry: f"{entry.term}: {entry}")
    EntryTerm.objects.filter(pk__among=[entry.pk for entry in entries]).delete()
    return bool(entries)


def _delete_relation(batch: Batch, source: Term, kind: str, target: Term) -> bool:
    edge = Edge(source.pk, kind, target.pk).as_stored()
    if not Relation.objects.filter(source=edge.source, kind=kind, target=edge.target).exists():
        return False
    change_relations(remove=[edge])
    noun = POST_ON if kind in Relation.POSTING_KINDS else RELATION
    batch.summary.record("removed", noun, [f"{source} → {target}"])
    return True


def _warn(batch: Batch, deletion: Deletion, message: str) -> None:
    if deletion.line:
        message = f"Line {deletion.line}: {message}"
    batch.summary.warnings.append(message)
