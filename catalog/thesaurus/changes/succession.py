"""Hands on what a term has, when its publisher has replaced or split it.

Unlike a curator's merge, this leaves the publisher's own hierarchy as the publisher states it.
"""

from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import NamedTuple

from django.db.models import Q

from catalog.errors import Refusal
from catalog.thesaurus.editing.relations import Edge, change_relations, read_edges
from catalog.thesaurus.importing.provenance import ProvenanceLedger
from catalog.thesaurus.mappings.importing import pass_mappings
from catalog.thesaurus.models import MAX_LABEL_LENGTH, EntryTerm, Note, Relation, Term
from catalog.thesaurus.queries.lookup import Outcome, look_up, look_up_many
from catalog.thesaurus.term_references import (
    Reassignment,
    ReassignmentLog,
    apply_reassignments,
)
from catalog.thesaurus.waiting_words import add_to_log, get_waiting_words

_SPLIT_MARK = " (to be chosen)"


class Succession(NamedTuple):
    """A term with the active terms that take its place."""

    term: Term
    replacements: Sequence[Term]
    together: bool = False  # Several replacements stand for it all at once: USE A + B.

    @property
    def needs_choice(self) -> bool:
        return len(self.replacements) > 1 and not self.together

    def describe_replacements(self) -> str:
        return (" + " if self.together else " or ").join(map(str, self.replacements))


def hand_on(
    successions: Sequence[Succession], ledger: ProvenanceLedger, stated: Collection[Edge]
) -> ReassignmentLog:
    """Retire the terms and hand on what they have. Return the log of documents and profiles.

    The `stated` relations stay as they are. The documents of a split term wait for a choice.
    """
    for succession in successions:
        _retire(succession)
    reassignments = []
    waiting = {}
    for succession in successions:
        term = succession.term
        _pass_labels(succession)
        _pass_local_notes(succession, ledger)
        _pass_relations(succession, ledger, stated)
        pass_mappings(term)
        replacement_ids = tuple(replacement.pk for replacement in succession.replacements)
        reassignments.append(Reassignment(term.pk, replacement_ids, not succession.needs_choice))
        if succession.needs_choice:
            waiting[term.pk] = _ensure_ambiguous_words(succession)
    queued = get_waiting_words().queue_terms(waiting)
    log = apply_reassignments(reassignments)
    add_to_log(log, queued)
    return log


def _retire(succession: Succession) -> None:
    term = succession.term
    term.retired = True
    term.replaced_by = None
    if len(succession.replacements) == 1:
        term.replaced_by = succession.replacements[0]
    term.save(update_fields=["retired", "replaced_by"])


def _pass_labels(succession: Succession) -> None:
    """Make the term's label and entry terms lead to its replacements, unless they lead on."""
    term = succession.term
    entries = [EntryTerm(label=term.label, language=term.language), *term.entry_terms.all()]
    results = look_up_many([entry.label for entry in entries], term.vocabulary)
    for entry in entries:
        kind = entry.kind
        result = results[entry.label]
        # Without this part, a compound reference would quietly come to mean something wider.
        is_needed_part = kind == EntryTerm.Kind.PART and not succession.needs_choice
        if result.outcome is not Outcome.UNKNOWN and not is_needed_part:
            continue
        if succession.together and len(succession.replacements) > 1:
            kind = EntryTerm.Kind.PART
        elif kind != EntryTerm.Kind.HIDDEN and not is_needed_part:
            kind = EntryTerm.Kind.SYNONYM
        for replacement in succession.replacements:
            replacement.entry_terms.get_or_create(
                label=entry.label, kind=kind, language=entry.language
            )


def _pass_local_notes(succession: Succession, ledger: ProvenanceLedger) -> None:
    imported = ledger.facts(succession.term.pk, "notes")
    for kind, language, text in succession.term.notes.values_list("kind", "language", "text"):
        if (kind, language, text) in imported:
            continue
        for replacement in succession.replacements:
            values = {"term": replacement, "kind": kind, "language": language, "text": text}
            if not Note.objects.filter(**values).exists():
                Note.objects.create(**values)


def _pass_relations(
    succession: Succession, ledger: ProvenanceLedger, stated: Collection[Edge]
) -> None:
    """Remove the term's other relations, and hand on its narrower terms and the curators' links."""
    term_id = succession.term.pk
    relations = Relation.objects.filter(Q(source=term_id) | Q(target=term_id))
    edges = sorted(edge for edge in read_edges(relations) if edge not in stated)
    change_relations(remove=edges)
    for edge in edges:
        is_imported = ledger.forget(edge.source, "relations", (edge.kind, edge.target))
        is_downward = edge.kind in Relation.POSTING_KINDS and edge.target == term_id
        if is_imported and not is_downward:
            continue
        for replacement in succession.replacements:
            end = "source" if edge.source == term_id else "target"
            # One that would make a loop, or relate a term to itself, says nothing new.
            with suppress(Refusal):
                change_relations(add=[edge._replace(**{end: replacement.pk})])  # type: ignore[arg-type]


def _ensure_ambiguous_words(succession: Succession) -> str:
    """Return words that offer just the choice among the replacements: the label, if it does."""
    term = succession.term
    result = look_up(term.label, term.vocabulary)
    if not result.is_valid and set(result.terms) == set(succession.replacements):
        return term.label
    label = str(term)[: MAX_LABEL_LENGTH - len(_SPLIT_MARK)] + _SPLIT_MARK
    for replacement in succession.replacements:
        replacement.entry_terms.get_or_create(label=label, kind=EntryTerm.Kind.HIDDEN, language="")
    return label
