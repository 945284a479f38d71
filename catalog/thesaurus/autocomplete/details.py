"""Loads what helps a person to choose among completions: scope note, parents and postings."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from django.contrib.auth.models import AnonymousUser

from catalog.accounts.models import User
from catalog.thesaurus.autocomplete.queries import fetch_rows, make_placeholders
from catalog.thesaurus.models import Note, Relation

_MAX_NOTE_LENGTH = 300

# Returns for each term how many documents post on it, of those that the person may see.
PostingCounter = Callable[[Collection[int], User | AnonymousUser], Mapping[int, int]]
# The documents lie above this app, so they register their counter when they are ready.
POSTING_COUNTERS: list[PostingCounter] = []


class TermDetails(NamedTuple):
    scope_note: str
    parents: list[str]
    postings: int


def load_term_details(
    term_ids: Collection[int], user: User | AnonymousUser
) -> dict[int, TermDetails]:
    if not term_ids:
        return {}
    notes = _load_scope_notes(term_ids)
    parent_labels = _load_parent_labels(term_ids)
    postings = _count_postings(term_ids, user)
    details = {}
    for term_id in term_ids:
        note = shorten_note(notes.get(term_id, ""))
        details[term_id] = TermDetails(note, parent_labels[term_id], postings[term_id])
    return details


def _load_scope_notes(term_ids: Collection[int]) -> dict[int, str]:
    """Return each term's scope note, else its definition, preferring the vocabulary's language."""
    # The best note of each term comes last, so it is the one that the dictionary keeps.
    rows = fetch_rows(
        f"""SELECT term_id, text FROM thesaurus_note
        WHERE term_id IN ({make_placeholders(term_ids)}) AND kind IN (%s, %s)
        ORDER BY language = '', kind = %s, id DESC""",
        [*term_ids, Note.Kind.SCOPE.value, Note.Kind.DEFINITION.value, Note.Kind.SCOPE.value],
    )
    return dict(rows)


def shorten_note(text: str) -> str:
    if len(text) <= _MAX_NOTE_LENGTH:
        return text
    whole_words = text[:_MAX_NOTE_LENGTH].rsplit(" ", 1)[0]
    return f"{whole_words}…"


def _load_parent_labels(term_ids: Collection[int]) -> defaultdict[int, list[str]]:
    rows = fetch_rows(
        f"""SELECT source_id, parent.label FROM thesaurus_relation
        JOIN thesaurus_term AS parent ON parent.id = target_id
        WHERE source_id IN ({make_placeholders(term_ids)}) AND kind = %s
        ORDER BY parent.filing_key, parent.id""",
        [*term_ids, Relation.Kind.POST_ON.value],
    )
    labels = defaultdict(list)
    for term_id, label in rows:
        labels[term_id].append(label)
    return labels


def _count_postings(term_ids: Collection[int], user: User | AnonymousUser) -> dict[int, int]:
    totals = dict.fromkeys(term_ids, 0)
    for count_postings in POSTING_COUNTERS:
        counts = count_postings(term_ids, user)
        for term_id in totals:
            totals[term_id] += counts.get(term_id, 0)
    return totals
