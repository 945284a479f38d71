"""Records an import of a thesaurus in the history, and undoes it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from django.db import IntegrityError, transaction

from catalog.accounts.models import User
from catalog.database import insert_rows, update_rows
from catalog.errors import Refusal
from catalog.thesaurus.autocomplete.index import refresh_words
from catalog.thesaurus.editing.derived import after_vocabulary_change
from catalog.thesaurus.editing.relations import refresh_postings
from catalog.thesaurus.history.import_reversal import ImportReversal
from catalog.thesaurus.history.recorder import record_without_undo
from catalog.thesaurus.history.term_changes import (
    NEW,
    TermChange,
    compare_with_outline,
    take_outline,
)
from catalog.thesaurus.history.vocabulary_tables import TableChanges, pack_changes
from catalog.thesaurus.mappings.targets import follow_uri_changes
from catalog.thesaurus.models import Change, ChangedTerm, EntryTerm, ImportRecord, Term, Vocabulary
from catalog.thesaurus.queries.usage import describe_vocabulary_uses, find_used_term_ids
from catalog.thesaurus.term_references import (
    TERM_REFERENCE_HANDLERS,
    ReassignmentLog,
    ReferenceKind,
    count_reassignments,
    undo_reassignments,
)
from catalog.thesaurus.waiting_words import WAITING, add_to_log, get_waiting_words
from catalog.words import format_count

_MOST_NAMED = 20


@dataclass
class UndoneImport:
    """The history entry of an import's undoing, and what the curator should know of it."""

    change: Change
    warnings: list[str] = field(default_factory=list)


def record_import(
    actor: User | None,
    description: str,
    vocabulary: Vocabulary,
    rows: dict[str, TableChanges],
    term_changes: Sequence[TermChange],
    handovers: ReassignmentLog,
) -> Change:
    """Write an import into the history, with all that its undoing needs."""
    change = record_without_undo(actor, description)
    change.can_be_undone = True
    change.handovers = handovers
    change.save()
    _save_record(change, vocabulary, term_changes, pack_changes(rows))
    return change


def find_latest_import(vocabulary: Vocabulary) -> Change | None:
    """Return the vocabulary's latest import that has not been undone."""
    imports = Change.objects.filter(import_record__vocabulary=vocabulary, undoes=None)
    return imports.filter(undone_by=None).order_by("-pk").first()


def check_import_undo(record: ImportRecord) -> Vocabulary:
    """Return the vocabulary of an import that can be undone now, or refuse."""
    if record.vocabulary is None:
        raise Refusal("Its vocabulary has been deleted since.")
    latest = find_latest_import(record.vocabulary)
    if latest is None or record.change.undoes_id:
        raise Refusal("This has been undone already.")
    if latest != record.change:
        raise Refusal(f"Undo the later import first: change {latest.pk}, “{latest}”.")
    return record.vocabulary


@transaction.atomic
def undo_import(change: Change, actor: User | None) -> UndoneImport:
    """Put the vocabulary, its documents and its profiles back as they were before the import."""
    record = ImportRecord.objects.get(change=change)
    vocabulary = check_import_undo(record)
    outline = take_outline(vocabulary)
    waiting_words = get_waiting_words()
    undoing = record_without_undo(actor, f"Undid: {change}")
    undoing.undoes = change

    restored = waiting_words.reverse(change.handovers.get(WAITING, {"moves": []}))
    undoing.handovers = undo_reassignments(change.handovers)
    add_to_log(undoing.handovers, restored)
    warnings = describe_records_left_alone(change, undoing)

    reversal = ImportReversal(record, vocabulary.pk)
    reversal.keep_what_is_needed(_find_profile_term_ids(vocabulary))
    released = waiting_words.release_terms(reversal.list_term_ids_to_delete())["moves"]
    with follow_uri_changes(vocabulary.terms.all()):
        _write_reversal(reversal, vocabulary)
    released += waiting_words.release_words(reversal.list_entries_to_delete())["moves"]
    vocabulary.refresh_from_db()
    waiting_words.post(vocabulary, alerts=False)
    after_vocabulary_change([vocabulary.pk])
    undoing.save()
    _save_record(undoing, vocabulary, compare_with_outline(outline, vocabulary), b"")

    warnings += _describe_remains(reversal, {document_id for document_id, _, _ in released})
    is_made_by_import = ("vocabulary", vocabulary.pk) in reversal.to_delete
    if is_made_by_import and not describe_vocabulary_uses(vocabulary):
        vocabulary.delete()
    return UndoneImport(undoing, warnings)


def describe_records_left_alone(change: Change, undoing: Change) -> list[str]:
    """Return a warning for each kind of record that an undo could not put back in full."""
    warnings = []
    restored = count_reassignments(undoing.handovers)
    for kind, count in count_reassignments(change.handovers).items():
        left = count - restored.get(kind, 0)
        if left > 0:
            warnings.append(
                f"Edited or deleted since, and so left alone: {left:,} of {count:,} {kind}."
            )
    return warnings


def _save_record(
    change: Change, vocabulary: Vocabulary, term_changes: Sequence[TermChange], rows: bytes
) -> None:
    ImportRecord.objects.create(
        change=change, vocabulary=vocabulary, term_changes=term_changes, rows=rows
    )
    names = {line.term_id: line.term for line in term_changes if line.kind != NEW}
    touched = [(change.pk, term_id, name) for term_id, name in names.items()]
    insert_rows(ChangedTerm, ("change_id", "term_id", "name"), touched)


def _find_profile_term_ids(vocabulary: Vocabulary) -> set[int]:
    """Return the ids of the terms that profiles ask for, which have no queue to wait in."""
    handler = TERM_REFERENCE_HANDLERS[ReferenceKind.PROFILES]
    used_ids = find_used_term_ids(vocabulary)
    term_ids = set()
    for lines in handler.read(handler.keys_using(used_ids), used_ids).values():
        for line_term_ids, _, _ in lines:
            term_ids.update(line_term_ids)
    return term_ids


def _write_reversal(reversal: ImportReversal, vocabulary: Vocabulary) -> None:
    try:
        reversal.write()
        _refresh_keys(vocabulary)
        refresh_postings(vocabulary.terms.values_list("pk", flat=True))
    except IntegrityError:
        raise Refusal(
            "This cannot be undone: a short code or URI that it would bring back "
            "has been given out again since."
        ) from None
    except Refusal as refusal:
        raise Refusal(f"This cannot be undone as things stand. {refusal}") from None
    refresh_words(vocabulary.terms.all())


def _refresh_keys(vocabulary: Vocabulary) -> None:
    """Derive the match keys and filing keys again, since the history does not keep them."""
    terms = Term.objects.filter(vocabulary=vocabulary).select_related("section", "vocabulary")
    entries = EntryTerm.objects.filter(term__vocabulary=vocabulary)
    entries = entries.select_related("term__section", "term__vocabulary")
    for headings in (terms, entries):
        rows = []
        for heading in headings.order_by().iterator():
            stored = (heading.match_key, bytes(heading.filing_key), heading.initial)
            heading.derive_keys()
            keys = (heading.match_key, heading.filing_key, heading.initial)
            if keys != stored:
                rows.append((*keys, heading.pk))
        update_rows(headings.model, Term.KEY_FIELDS, rows)


def _describe_remains(reversal: ImportReversal, released_ids: set[int]) -> list[str]:
    warnings = []
    if released_ids:
        warnings.append(
            f"{format_count(len(released_ids), 'document')} had since been indexed with words "
            "that the import brought. Those that no longer validate wait in the review queue."
        )
    if reversal.kept_term_ids:
        kept = Term.objects.filter(pk__among=reversal.kept_term_ids)
        names = ", ".join(f"“{term}”" for term in kept[:_MOST_NAMED])
        warnings.append(
            "Terms that the import brought are kept, since a curator has worked on them or a "
            f"profile asks for them ({len(reversal.kept_term_ids):,}): {names}."
        )
    if reversal.edited_count:
        warnings.append(
            f"Edited since, and so left alone: {format_count(reversal.edited_count, 'value')}."
        )
    return warnings
