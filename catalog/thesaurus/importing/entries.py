"""Stores the entry terms and notes that a file gives, and deletes those that it withdraws."""

from collections import Counter, defaultdict
from typing import Any

from django.db.models import QuerySet

from catalog import words
from catalog.database import insert_rows, update_rows
from catalog.formats.thesaurus import records
from catalog.thesaurus import filing
from catalog.thesaurus.importing.batch import Batch
from catalog.thesaurus.importing.provenance import FactGroup, ImportedFact
from catalog.thesaurus.importing.scope import select_withdrawable
from catalog.thesaurus.importing.summary import ENTRY, NOTE
from catalog.thesaurus.models import EntryTerm, Note
from catalog.thesaurus.queries.lookup import look_up_many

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
    batch.new_entries = {(term_id, label) for term_id, _, _, label in new_rows}
    _insert_other_labels(batch)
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
        place = filing.compute_place(label, filing_rules[term_id], "", batch.vocabulary.language)
        values.append((*row, codes.get(row), words.match_key(label), *place))
    columns = ("term_id", "kind", "language", "label", "term_code", *EntryTerm.KEY_FIELDS)
    insert_rows(EntryTerm, columns, values)


def _insert_other_labels(batch: Batch) -> None:
    """Store former labels as synonyms, unless those words lead to a term already."""
    results = look_up_many([label for _, label in batch.other_labels], batch.vocabulary)
    rows: list[TermText] = []
    for term_id, label in dict.fromkeys(batch.other_labels):
        if not results[label].terms:
            rows.append((term_id, "synonym", "", label))
    entries = EntryTerm.objects.filter(term__among=[row[0] for row in rows])
    stored = set(entries.values_list("term", "kind", "language", "label"))
    _insert_entries(batch, [row for row in rows if row not in stored], {})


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
    terms = {term.pk: term for term in batch.terms.values()}
    imported: set[ImportedFact] = set()
    for term_id in terms.keys() - batch.new_ids:
        imported.update((term_id, *fact) for fact in batch.ledger.facts(term_id, group))

    def describe(row: ImportedFact) -> str:
        term_id, _, _, text = row
        return f"{terms[term_id]}: {text[:80]}"

    dropped = _find_dropped(batch, imported, file_rows)
    withdrawn = sorted(dropped & stored_ids.keys())
    file_rows, demoted = _demote_second_translations(file_rows, stored_ids.keys() - dropped)
    facts_by_term: defaultdict[int, list[ImportedFact]] = defaultdict(list)
    for row in (*file_rows, *(imported - dropped)):
        facts_by_term[row[0]].append(row[1:])
    for term_id in terms:
        batch.ledger.revise(term_id, group, facts_by_term[term_id], whole=True)
    stored.filter(pk__among=[stored_ids[row] for row in withdrawn]).delete()

    new_rows = []
    removed_here = []
    for row in file_rows:
        if row in stored_ids:
            continue
        if row in imported and not batch.thesaurus.only_adds:
            removed_here.append(describe(row))
        else:
            new_rows.append(row)
    batch.warn_of(f"These {noun}s were removed here, and stay removed", removed_here)
    batch.warn_of(
        "Added as synonyms, since their terms have another label in that language",
        [describe(row) for row in demoted if row not in stored_ids],
    )
    batch.summary.record("added", noun, new_rows, describe)
    batch.summary.record("removed", noun, withdrawn, describe)
    batch.summary.touch(noun, [row[0] for row in withdrawn])
    return new_rows, stored_ids


def _find_dropped(
    batch: Batch, imported: set[ImportedFact], file_rows: list[TermText]
) -> set[ImportedFact]:
    """Return the imported rows that the file leaves out, of the kinds and languages it states."""
    if not batch.is_edition or not imported:
        return set()
    described_ids = batch.collect_described_ids()
    earlier = {row for row in imported if row[0] in described_ids}
    earlier_kinds = Counter(map(_get_kind, earlier))
    stated_kinds = Counter(map(_get_kind, file_rows))
    kinds = select_withdrawable(batch, earlier_kinds, stated_kinds)
    # Whole SKOS describes a renamed concept afresh, even without the only fact of some kind.
    if batch.thesaurus.graph and batch.lists_all_terms:
        languages = {"", *(language for _, language in stated_kinds)}
        for row in earlier:
            kind = _get_kind(row)
            if row[0] in batch.renamed_ids and earlier_kinds[kind] == 1 and kind[1] in languages:
                kinds.add(kind)
    return {row for row in earlier.difference(file_rows) if _get_kind(row) in kinds}


def _get_kind(row: ImportedFact) -> tuple[str, str]:
    """Return a row's kind, with its language."""
    return row[1], row[2].lower()


def _demote_second_translations(
    file_rows: list[TermText], staying: set[TermText]
) -> tuple[list[TermText], list[TermText]]:
    """Make a translation a synonym where its term keeps another. Return all rows, and those."""
    translated = {row[:3] for row in staying.difference(file_rows) if row[1] == "translation"}
    if not translated:
        return file_rows, []
    rows = []
    demoted = []
    for row in file_rows:
        if row[:3] in translated and row not in staying:
            row = (row[0], "synonym", *row[2:])
            demoted.append(row)
        rows.append(row)
    return list(dict.fromkeys(rows)), demoted
