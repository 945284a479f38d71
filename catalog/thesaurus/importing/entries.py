"""Stores the entry terms and notes that a file gives, and deletes those that it withdraws."""

from collections import defaultdict
from typing import Any

from django.db.models import QuerySet

from catalog import words
from catalog.database import insert_rows, update_rows
from catalog.formats.thesaurus import records
from catalog.thesaurus import filing
from catalog.thesaurus.importing.batch import Batch
from catalog.thesaurus.importing.provenance import FactGroup, ImportedFact
from catalog.thesaurus.importing.summary import ENTRY, NOTE
from catalog.thesaurus.models import EntryTerm, Note

TermText = tuple[int, str, str, str]  # Term, kind, language, and the label or text.


def store_entries(batch: Batch) -> None:
    codes: dict[TermText, int | None] = {}
    for concept, term in batch.pairs():
        for entry in concept.entries:
            row: TermText = (
                term.pk,
                entry.kind,
                _get_language(batch, entry),
                words.tidy(entry.label),
            )
            codes[row] = entry.term_code
    stored = EntryTerm.objects.filter(term__vocabulary=batch.vocabulary)
    new_rows, stored_ids = _reconcile(batch, "entries", ENTRY, list(codes), stored, "label")
    _insert_entries(batch, new_rows, codes)
    stated_codes = {}
    for row, code in codes.items():
        if code and row in stored_ids:
            stated_codes[stored_ids[row]] = code
    _update_term_codes(stored, stated_codes)


def _insert_entries(batch: Batch, rows: list[TermText], codes: dict[TermText, int | None]) -> None:
    filing_rules = {term.pk: term.filing_rule for term in batch.terms.values()}
    values = []
    for row in rows:
        term_id, _, _, label = row
        place = filing.compute_place(label, filing_rules[term_id])
        values.append((*row, codes[row], words.match_key(label), *place))
    columns = ("term_id", "kind", "language", "label", "term_code", *EntryTerm.KEY_FIELDS)
    insert_rows(EntryTerm, columns, values)


def _update_term_codes(entries: QuerySet[EntryTerm], codes_by_id: dict[int, int]) -> None:
    if not codes_by_id:
        return
    changed = []
    for entry_id, code in entries.values_list("pk", "term_code"):
        if entry_id in codes_by_id and codes_by_id[entry_id] != code:
            changed.append((codes_by_id[entry_id], entry_id))
    update_rows(EntryTerm, ["term_code"], changed)


def store_notes(batch: Batch) -> None:
    rows: list[TermText] = []
    for concept, term in batch.pairs():
        for note in concept.notes:
            rows.append((term.pk, note.kind, _get_language(batch, note), note.text))
    stored = Note.objects.filter(term__vocabulary=batch.vocabulary)
    new_rows, _ = _reconcile(batch, "notes", NOTE, list(dict.fromkeys(rows)), stored, "text")
    insert_rows(Note, ("term_id", "kind", "language", "text"), new_rows)


def _get_language(batch: Batch, record: records.EntryTerm | records.Note) -> str:
    if record.kind == "translation":
        return record.language
    return batch.normalise_language(record.language)


def _reconcile(
    batch: Batch,
    group: FactGroup,
    noun: str,
    file_rows: list[TermText],
    stored: QuerySet[Any],
    column: str,
) -> tuple[list[TermText], dict[TermText, int]]:
    """Delete what the file withdraws. Return the rows to add, and the ids of the stored ones."""
    stored_rows = stored.order_by().values_list("pk", "term", "kind", "language", column)
    stored_ids = {row[1:]: row[0] for row in stored_rows}
    facts_by_term: defaultdict[int, list[ImportedFact]] = defaultdict(list)
    for row in file_rows:
        facts_by_term[row[0]].append(row[1:])
    should_withdraw = batch.should_withdraw(bool(file_rows))
    described_ids = batch.collect_described_ids()
    terms = {term.pk: term for term in batch.terms.values()}
    withdrawn = []
    for term_id in terms:
        is_complete = should_withdraw and term_id in described_ids
        for fact in sorted(
            batch.ledger.revise(term_id, group, facts_by_term[term_id], is_complete)
        ):
            if (term_id, *fact) in stored_ids:
                withdrawn.append((term_id, *fact))
    stored.filter(pk__among=[stored_ids[row] for row in withdrawn]).delete()
    new_rows = [row for row in file_rows if row not in stored_ids]

    def describe(row: ImportedFact) -> str:
        term_id, _, _, text = row
        return f"{terms[term_id]}: {text[:80]}"

    batch.summary.record("added", noun, new_rows, describe)
    batch.summary.record("removed", noun, withdrawn, describe)
    return new_rows, stored_ids
