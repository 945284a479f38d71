"""Saving a term with its cluster.

Only differences are passed in, so a term with thousands of narrower terms saves quickly,
and whatever another curator has added meanwhile is left alone.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.db import transaction

from catalog import words
from catalog.errors import Refusal
from catalog.thesaurus.codes.notation_changes import (
    check_edges_removable,
    clean_notation,
    write_code,
)
from catalog.thesaurus.codes.short_codes import clean_short_code
from catalog.thesaurus.codes.term_code_gaps import number_cluster
from catalog.thesaurus.editing.relations import Edge, change_relations
from catalog.thesaurus.editing.unique_labels import check_label_is_unique
from catalog.thesaurus.models import EntryTerm, Note, Term


class Neighbour(NamedTuple):
    """A relation as seen from the term in hand, which may have no key yet."""

    kind: str
    term_id: int
    inward: bool = False  # The other term is the source, as in GT.

    def tie(self, term: Term) -> Edge:
        ends = (self.term_id, term.pk) if self.inward else (term.pk, self.term_id)
        return Edge(ends[0], self.kind, ends[1])


class EntryTermData(NamedTuple):
    label: str
    kind: str = EntryTerm.Kind.SYNONYM
    language: str = ""
    others: tuple[int, ...] = ()  # The other parts, or the other meanings.


class NoteText(NamedTuple):
    text: str
    kind: str = Note.Kind.SCOPE
    language: str = ""
    replaces: int | None = None  # The key of the note that this rewrites.


@dataclass(frozen=True)
class ClusterChange:
    add_relations: Sequence[Neighbour] = ()
    remove_relations: Sequence[Neighbour] = ()
    add_entries: Sequence[EntryTermData] = ()
    remove_entries: Sequence[EntryTermData] = ()  # Removed from their `others` too.
    write_notes: Sequence[NoteText] = ()
    remove_notes: Sequence[int] = ()


@transaction.atomic
def save_term(term: Term, change: ClusterChange) -> None:
    """Store the term, new or altered, and change its cluster. All or nothing."""
    term.derive_keys()
    stored = Term.objects.filter(pk=term.pk).first()
    _check_identity(term, stored)
    _save_with_relations(term, stored, change)
    for entry in change.remove_entries:
        _remove_entry(term, entry)
    for entry in change.add_entries:
        _add_entry(term, entry)
    _write_notes(term, change.write_notes, change.remove_notes)
    if stored and stored.filing_rule != term.filing_rule:
        for entry_term in term.entry_terms.all():
            entry_term.save()
    number_cluster(term, stored)


def _save_with_relations(term: Term, stored: Term | None, change: ClusterChange) -> None:
    """A new hierarchical code brings its post-ons with it, and takes the old code's away."""
    old_code, new_code = stored.notation if stored else "", ""
    if term.notation and term.vocabulary.hierarchical_notation:
        checked, term.notation = clean_notation(term, term.notation), old_code
        new_code = checked if checked != old_code else ""
    term.term_code = stored.term_code if stored else term.term_code
    term.save()
    implied, outdated = write_code(term, new_code) if new_code else ([], [])
    removed = [neighbour.tie(term) for neighbour in change.remove_relations]
    check_edges_removable(term.vocabulary, removed)
    change_relations(
        add=[*implied, *(neighbour.tie(term) for neighbour in change.add_relations)],
        remove=[*outdated, *removed],
    )


def _check_identity(term: Term, stored: Term | None) -> None:
    if not term.match_key:
        raise Refusal("A term needs a label.")
    rest = Term.objects.filter(vocabulary=term.vocabulary_id).exclude(pk=term.pk)
    if term.short_code and not (stored and stored.short_code == term.short_code):
        term.short_code = clean_short_code(term, term.short_code)
    if holder := rest.filter(uri=term.uri).first():
        raise Refusal(f"That URI belongs to “{holder}”.")
    # An import may bring in twins; they must not stand in the way of other edits.
    if stored and (stored.label, stored.qualifier) == (term.label, term.qualifier):
        return
    check_label_is_unique(term)


def _terms_labelled(label: str, beside: Term) -> list[Term]:
    """Case counts, as it does in matching: CO and Co are two labels."""
    alike = Term.objects.active().filter(match_key=words.match_key(label))
    return [
        term
        for term in alike
        if term.vocabulary_id == beside.vocabulary_id
        and words.spelling(term.label) == words.spelling(label)
    ]


def _remove_entry(term: Term, entry: EntryTermData) -> None:
    rows = EntryTerm.objects.filter(kind=entry.kind, match_key=words.match_key(entry.label))
    rows.filter(term=term, label=entry.label, language=entry.language).delete()
    elsewhere = rows.filter(term__among=entry.others)
    if entry.kind != EntryTerm.Kind.PART:
        elsewhere = elsewhere.filter(label=entry.label, language=entry.language)
    elsewhere.delete()


def _add_entry(term: Term, entry: EntryTermData) -> None:
    label = words.tidy(entry.label)
    others = list(Term.objects.filter(pk__among=entry.others).exclude(pk=term.pk))
    _check_entry(term, entry._replace(label=label), others)
    for each in (term, *others):
        each.entry_terms.get_or_create(label=label, kind=entry.kind, language=entry.language)
    if entry.kind == EntryTerm.Kind.PART:
        parts = EntryTerm.objects.filter(
            kind=entry.kind, match_key=words.match_key(label), term__vocabulary=term.vocabulary_id
        )
        if not parts.exclude(term=term).exists():
            raise Refusal(f"The compound reference “{label}” needs at least one other term.")


def _check_entry(term: Term, entry: EntryTermData, others: list[Term]) -> None:
    if not words.match_key(entry.label):
        raise Refusal("An entry term needs a label.")
    if strangers := [other for other in others if other.vocabulary_id != term.vocabulary_id]:
        raise Refusal(f"“{term}” and “{strangers[0]}” are in different vocabularies.")
    if entry.kind == EntryTerm.Kind.TRANSLATION:
        if not entry.language:
            raise Refusal(f"Give the language of the translation “{entry.label}”, such as de.")
        if others:
            raise Refusal(f"The translation “{entry.label}” can belong to this term only.")
    elif not entry.language and _terms_labelled(entry.label, term):
        raise Refusal(
            f"“{entry.label}” is itself a term, so as an entry term it would never be followed."
        )


def _write_notes(term: Term, notes: Iterable[NoteText], removed: Iterable[int]) -> None:
    term.notes.filter(pk__among=removed).delete()
    for note in notes:
        values = {"kind": note.kind, "language": note.language, "text": note.text}
        if note.replaces is None or not term.notes.filter(pk=note.replaces).update(**values):
            term.notes.create(**values)
