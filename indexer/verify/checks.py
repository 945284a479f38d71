"""Compares all derived data with the data that it comes from, and rebuilds it."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from graphlib import CycleError
from typing import NamedTuple

from django.db import IntegrityError, connection, transaction

from catalog.database import insert_rows, read_snapshot
from catalog.documents import attachments
from catalog.documents.compounds import derived_fields as compounds
from catalog.documents.duplicates.keys import rebuild_keys, verify_keys
from catalog.documents.files import verification as files
from catalog.errors import Refusal
from catalog.search.inverted import file_text
from catalog.search.inverted import maintenance as inverted
from catalog.search.models import DerivedDataVersion
from catalog.thesaurus.autocomplete import index
from catalog.thesaurus.closure import compute_closure, read_parents
from catalog.thesaurus.codes.term_codes import assign_term_codes, count_misnumbered_headings
from catalog.thesaurus.models import PostOn, Term, Vocabulary
from catalog.words import format_count
from indexer.verify import keys

# Raise this in a release that derives anything differently. `migrate` then runs `rebuild`.
DERIVED_DATA_VERSION = 4


class Check(NamedTuple):
    """One kind of derived data, with the functions that check and rebuild it."""

    subject: str
    differences: Callable[[], Iterator[str]]
    rebuild: Callable[[], object] | None = None


def find_differences() -> list[str]:
    """Run every check, and return one line for each difference.

    It reads a snapshot, so it neither blocks writers nor is misled by them.
    """
    messages: list[str] = []
    with attachments.postpone_removals(), read_snapshot():
        for check in CHECKS:
            try:
                messages += check.differences()
            except Refusal as refusal:
                messages.append(str(refusal))
            except (ValueError, TypeError) as error:
                messages.append(f"Something in {check.subject} cannot be read: {error}.")
    return [" ".join(message.split()) for message in messages]


@transaction.atomic
def rebuild() -> None:
    for check in CHECKS:
        if check.rebuild:
            check.rebuild()
    store_version()


def store_version() -> None:
    DerivedDataVersion.objects.all().delete()
    DerivedDataVersion.objects.create(number=DERIVED_DATA_VERSION)


def _check_database() -> Iterator[str]:
    """Yield damage to the SQLite file and broken foreign keys. PostgreSQL prevents both."""
    if connection.vendor != "sqlite":
        return
    with connection.cursor() as cursor:
        cursor.execute("PRAGMA quick_check")
        results = cursor.fetchall()
    for (result,) in results:
        if result != "ok":
            yield f"The database file is damaged: {result}"
    try:
        connection.check_constraints()
    except IntegrityError as error:
        yield str(error)


def _compute_closure() -> dict[int, set[int]]:
    """Return each term's id with the ids that its relations say it posts on."""
    term_ids = Term.objects.values_list("pk", flat=True)
    try:
        return compute_closure(read_parents(term_ids))
    except CycleError as cycle:
        terms = Term.objects.filter(pk__among=cycle.args[1])
        labels = "; ".join(map(str, terms))
        raise Refusal(f"These post on each other: {labels}.") from None


def _check_closure() -> Iterator[str]:
    expected = _compute_closure()
    stored = defaultdict(set)
    for term_id, broader_id in PostOn.objects.values_list("term", "posts_on").iterator():
        stored[term_id].add(broader_id)
    wrong_ids = [term_id for term_id in expected if stored[term_id] != expected[term_id]]
    for term in Term.objects.filter(pk__among=wrong_ids):
        yield f"“{term}” does not post on the terms that its relations imply."


def _rebuild_closure() -> None:
    # Not by `refresh_closure`, which trusts the stored closure and amends the inverted file.
    closure = _compute_closure()
    PostOn.objects.all().delete()
    insert_rows(PostOn, ("term_id", "posts_on_id"), _flatten_closure(closure))


def _flatten_closure(closure: dict[int, set[int]]) -> Iterator[tuple[int, int]]:
    for term_id, broader_ids in closure.items():
        for broader_id in broader_ids:
            yield term_id, broader_id


def _check_term_codes() -> Iterator[str]:
    for vocabulary in Vocabulary.objects.all():
        count = count_misnumbered_headings(vocabulary)
        if count:
            headings = format_count(count, "heading")
            yield f"Term codes are missing or out of order for {headings} of {vocabulary}."


def _rebuild_term_codes() -> None:
    for vocabulary in Vocabulary.objects.all():
        assign_term_codes(vocabulary)


def _check_completion_index() -> Iterator[str]:
    missing, stale = index.find_differences()
    count = len(missing) + len(stale)
    if count:
        yield f"The index that completes typed terms is wrong in {format_count(count, 'word')}."


# In the order of rebuilding: each may depend on those above it.
CHECKS = [
    Check("the database", _check_database),
    Check("the filing keys", keys.find_differences, keys.rebuild),
    Check("the closure", _check_closure, _rebuild_closure),
    Check("the term codes", _check_term_codes, _rebuild_term_codes),
    Check("the completion index", _check_completion_index, index.rebuild),
    Check("the attachments", files.find_differences, files.rebuild),
    Check("the index of files’ text", file_text.find_differences, file_text.rebuild),
    Check("the search index", inverted.find_differences, inverted.rebuild),
    Check("the name keywords", compounds.verify_keywords, compounds.rebuild_keywords),
    Check("the structures", compounds.verify_structures, compounds.rebuild_structures),
    Check("the keys that find duplicates", verify_keys, rebuild_keys),
]
