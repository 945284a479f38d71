"""What helps a person to choose among completions: scope note, parents and posting count."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from django.contrib.auth.models import AnonymousUser

from catalog.accounts.models import User
from catalog.thesaurus.autocomplete.queries import fetch_rows, make_placeholders
from catalog.thesaurus.models import Note, Relation

_LONGEST_NOTE = 300

# For each term, how many documents post on it, of those that the person may see.
PostingCounter = Callable[[Collection[int], User | AnonymousUser], Mapping[int, int]]
# The documents lie above this app, so they register theirs when they are ready.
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
    notes, parents = _scope_notes(term_ids), _parents(term_ids)
    counts = [count(term_ids, user) for count in POSTING_COUNTERS]
    return {
        pk: TermDetails(notes.get(pk, ""), parents[pk], sum(each.get(pk, 0) for each in counts))
        for pk in term_ids
    }


def _scope_notes(term_ids: Collection[int]) -> dict[int, str]:
    """The vocabulary's own language comes first. A definition stands in for a missing note."""
    found = fetch_rows(
        f"""SELECT term_id, text FROM thesaurus_note
        WHERE term_id IN ({make_placeholders(term_ids)}) AND kind IN (%s, %s)
        ORDER BY language = '', kind = %s, id DESC""",
        [*term_ids, Note.Kind.SCOPE.value, Note.Kind.DEFINITION.value, Note.Kind.SCOPE.value],
    )
    return {pk: _cut_short(text) for pk, text in dict(found).items()}


def _cut_short(text: str) -> str:
    return text if len(text) <= _LONGEST_NOTE else f"{text[:_LONGEST_NOTE].rsplit(' ', 1)[0]}…"


def _parents(term_ids: Collection[int]) -> defaultdict[int, list[str]]:
    found = fetch_rows(
        f"""SELECT source_id, parent.label FROM thesaurus_relation
        JOIN thesaurus_term AS parent ON parent.id = target_id
        WHERE source_id IN ({make_placeholders(term_ids)}) AND kind = %s
        ORDER BY parent.filing_key, parent.id""",
        [*term_ids, Relation.Kind.POST_ON.value],
    )
    parents = defaultdict(list)
    for pk, label in found:
        parents[pk].append(label)
    return parents
