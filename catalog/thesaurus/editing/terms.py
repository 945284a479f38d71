"""Saves a term with its cluster: its relations, entry terms and notes.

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
from catalog.thesaurus.editing.relations import Edge, change_relations, check_same_vocabulary
from catalog.thesaurus.editing.unique_labels import check_label_is_unique, find_terms_with_label
from catalog.thesaurus.mappings.targets import follow_uri_changes
from catalog.thesaurus.models import EntryTerm, Note, Term


class Neighbour(NamedTuple):
    """A relation as seen from the term being saved, which may have no id yet."""

    kind: str
    term_id: int
    inward: bool = False  # The other term is the source, as in GT.

    def to_edge(self, term: Term) -> Edge:
        if self.inward:
            return Edge(self.term_id, self.kind, term.pk)
        return Edge(term.pk, self.kind, self.term_id)


class EntryTermData(NamedTuple):
    """An entry term to add or remove."""

    label: str
    kind: str = EntryTerm.Kind.SYNONYM
    language: str = ""
    others: tuple[int, ...] = ()  # The ids of the other parts, or of the other meanings.


class NoteText(NamedTuple):
    """A note to add or rewrite."""

    text: str
    kind: str = Note.Kind.SCOPE
    language: str = ""
    replaces: int | None = None  # The id of the note that this rewrites.


@dataclass(frozen=True)
class ClusterChange:
    """What to add to a term's cluster, and what to remove from it."""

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
    with follow_uri_changes(Term.objects.filter(pk=term.pk)):
        _save_with_relations(term, stored, change)
    for entry in change.remove_entries:
        _remove_entry(term, entry)
    for entry in change.add_entries:
        _add_entry(term, entry)
    _write_notes(term, change.write_notes, change.remove_notes)
    if stored and stored.filing_rule != term.filing_rule:
        for entry_term in term.entry_terms.all():
            entry_term.save()  # It files by the rule of its term's section.
    number_cluster(term, stored)


def _check_identity(term: Term, stored: Term | None) -> None:
    """Refuse an empty label, and a short code, URI or label that another term has."""
    if not term.match_key:
        raise Refusal("A term needs a label.")
    if term.short_code and (stored is None or stored.short_code != term.short_code):
        term.short_code = clean_short_code(term, term.short_code)
    other_terms = Term.objects.filter(vocabulary=term.vocabulary_id).exclude(pk=term.pk)
    owner = other_terms.filter(uri=term.uri).first()
    if owner:
        raise Refusal(f"That URI belongs to “{owner}”.")
    # An import may bring in duplicate labels, which must not block other edits.
    if stored and (stored.label, stored.qualifier) == (term.label, term.qualifier):
        return
    check_label_is_unique(term)


def _save_with_relations(term: Term, stored: Term | None, change: ClusterChange) -> None:
    """Save the term and its relations. A new hierarchical code brings its own post-ons."""
    old_notation = stored.notation if stored else ""
    new_notation = ""
    if term.notation and term.vocabulary.hierarchical_notation:
        new_notation = clean_notation(term, term.notation)
        # `write_code` needs the old code in the database, to find the terms below it.
        term.notation = old_notation
    if stored:
        term.term_code = stored.term_code
    term.save()

    implied: list[Edge] = []
    outdated: list[Edge] = []
    if new_notation and new_notation != old_notation:
        implied, outdated = write_code(term, new_notation)
    added = [neighbour.to_edge(term) for neighbour in change.add_relations]
    removed = [neighbour.to_edge(term) for neighbour in change.remove_relations]
    check_edges_removable(term.vocabulary, removed)
    change_relations(add=implied + added, remove=outdated + removed)


def _remove_entry(term: Term, entry: EntryTermData) -> None:
    alike = EntryTerm.objects.filter(kind=entry.kind, match_key=words.match_key(entry.label))
    alike.filter(term=term, label=entry.label, language=entry.language).delete()
    on_other_terms = alike.filter(term__among=entry.others)
    if entry.kind != EntryTerm.Kind.PART:
        on_other_terms = on_other_terms.filter(label=entry.label, language=entry.language)
    on_other_terms.delete()


def _add_entry(term: Term, entry: EntryTermData) -> None:
    label = words.tidy(entry.label)
    other_terms = list(Term.objects.filter(pk__among=entry.others).exclude(pk=term.pk))
    _check_entry(term, entry._replace(label=label), other_terms)
    for target in (term, *other_terms):
        target.entry_terms.get_or_create(label=label, kind=entry.kind, language=entry.language)
    if entry.kind == EntryTerm.Kind.PART:
        parts = EntryTerm.objects.filter(
            kind=entry.kind, match_key=words.match_key(label), term__vocabulary=term.vocabulary_id
        )
        if not parts.exclude(term=term).exists():
            raise Refusal(f"The compound reference “{label}” needs at least one other term.")


def _check_entry(term: Term, entry: EntryTermData, other_terms: list[Term]) -> None:
    if not words.match_key(entry.label):
        raise Refusal("An entry term needs a label.")
    for other_term in other_terms:
        check_same_vocabulary(term, other_term)
    if entry.kind == EntryTerm.Kind.TRANSLATION:
        if not entry.language:
            raise Refusal(f"Give the language of the translation “{entry.label}”, such as de.")
        if other_terms:
            raise Refusal(f"The translation “{entry.label}” can belong to this term only.")
    elif not entry.language:
        same_label_terms = find_terms_with_label(
            entry.label, term.vocabulary_id, Term.objects.all()
        )
        if any(same_label_terms):
            raise Refusal(
                f"“{entry.label}” is itself a term, so as an entry term it would never be followed."
            )


def _write_notes(term: Term, notes: Iterable[NoteText], removed_ids: Iterable[int]) -> None:
    term.notes.filter(pk__among=removed_ids).delete()
    for note in notes:
        values = {"kind": note.kind, "language": note.language, "text": note.text}
        updated = 0
        if note.replaces is not None:
            updated = term.notes.filter(pk=note.replaces).update(**values)
        if not updated:
            term.notes.create(**values)
