"""Comparing everything derived with the truth, and making it anew."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from graphlib import CycleError
from typing import NamedTuple

from django.db import IntegrityError, connection, transaction

from catalog.database import insert_rows
from catalog.documents import attachments
from catalog.documents.compounds import upkeep as compounds
from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.search.inverted import upkeep as inverted
from catalog.thesaurus.closure import implied_closure, parents_above
from catalog.thesaurus.codes.term_codes import give_term_codes, misnumbered_headings
from catalog.thesaurus.completing import completion_index
from catalog.thesaurus.models import PostOn, Term, Vocabulary
from catalog.words import counted
from indexer import derived_keys
from indexer.snapshot import snapshot


class Check(NamedTuple):
    subject: str
    differences: Callable[[], Iterator[str]]
    rebuild: Callable[[], object] | None = None


def differences() -> list[str]:
    """One line for each. It holds up nobody who is writing, and is not misled by them."""
    found: list[str] = []
    with attachments.spared(), snapshot():
        for check in CHECKS:
            try:
                found += check.differences()
            except Refusal as refusal:
                found.append(str(refusal))
            except (ValueError, TypeError) as fault:
                found.append(f"Something in {check.subject} cannot be read: {fault}.")
    return [" ".join(line.split()) for line in found]


@transaction.atomic
def rebuild() -> None:
    for check in CHECKS:
        if check.rebuild:
            check.rebuild()


def _database_faults() -> Iterator[str]:
    """PostgreSQL guards against both by itself."""
    if connection.vendor != "sqlite":
        return
    with connection.cursor() as cursor:
        cursor.execute("PRAGMA quick_check")
        faults = [fault for (fault,) in cursor.fetchall() if fault != "ok"]
    yield from (f"The database file is damaged: {fault}" for fault in faults)
    try:
        connection.check_constraints()
    except IntegrityError as fault:
        yield str(fault)


def _implied_closure() -> dict[int, set[int]]:
    try:
        return implied_closure(parents_above(Term.objects.values_list("pk", flat=True)))
    except CycleError as loop:
        terms = Term.objects.filter(pk__among=loop.args[1])
        raise Refusal(f"These post on each other: {'; '.join(map(str, terms))}.") from None


def _closure_differences() -> Iterator[str]:
    implied, stored = _implied_closure(), defaultdict(set)
    for term_id, broader in PostOn.objects.values_list("term", "posts_on").iterator():
        stored[term_id].add(broader)
    wrong = [term_id for term_id, broader in implied.items() if stored[term_id] != broader]
    for term in Term.objects.filter(pk__among=wrong):
        yield f"“{term}” does not post on the terms that its relations imply."


def _rebuild_closure() -> None:
    """Not by `refresh_closure`, which trusts the stored closure and amends the inverted file."""
    pairs = ((term_id, up) for term_id, above in _implied_closure().items() for up in above)
    PostOn.objects.all().delete()
    insert_rows(PostOn, ("term_id", "posts_on_id"), pairs)


def _term_code_differences() -> Iterator[str]:
    for vocabulary in Vocabulary.objects.all():
        if count := misnumbered_headings(vocabulary):
            headings = counted(count, "heading")
            yield f"Term codes are missing or out of order for {headings} of {vocabulary}."


def _give_term_codes() -> None:
    for vocabulary in Vocabulary.objects.all():
        give_term_codes(vocabulary)


def _completion_differences() -> Iterator[str]:
    missing, stale = completion_index.differences()
    if count := len(missing) + len(stale):
        yield f"The index that completes typed terms is wrong in {counted(count, 'word')}."


def _missing_attachments() -> Iterator[str]:
    attached = Document.objects.exclude(attachment="")
    for accession, key, name in attached.values_list("accession", "attachment", "attachment_name"):
        if not attachments.path_of(key).is_file():
            yield f"The file “{name}” of document {accession} is missing. A backup may have it."


# In the order of rebuilding: each may rest on those above it.
CHECKS = [
    Check("the database", _database_faults),
    Check("the filing keys", derived_keys.differences, derived_keys.rebuild),
    Check("the closure", _closure_differences, _rebuild_closure),
    Check("the term codes", _term_code_differences, _give_term_codes),
    Check("the completion index", _completion_differences, completion_index.rebuild),
    Check("the search index", inverted.differences, inverted.rebuild),
    Check("the name keywords", compounds.differences, compounds.rebuild),
    Check("the attachments", _missing_attachments),
]
