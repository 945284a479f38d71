"""The entry terms and notes that a file gives its terms, or no longer gives them."""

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
    codes: dict[TermText, int | None] = {
        (term.pk, entry.kind, _language(batch, entry), words.tidy(entry.label)): entry.term_code
        for concept, term in batch.pairs()
        for entry in concept.entries
    }
    stored = EntryTerm.objects.filter(term__vocabulary=batch.vocabulary)
    new, known = _reconcile(batch, "entries", ENTRY, list(codes), stored, "label")
    rules = {term.pk: term.filing_rule for term in batch.terms.values()}
    insert_rows(
        EntryTerm,
        ("term_id", "kind", "language", "label", "term_code", *EntryTerm.KEY_FIELDS),
        (
            (*row, codes[row], words.match_key(row[3]), *filing.place(row[3], rules[row[0]]))
            for row in new
        ),
    )
    if stated := {known[row]: code for row, code in codes.items() if code and row in known}:
        recoded = [
            (stated[pk], pk)
            for pk, code in stored.values_list("pk", "term_code")
            if stated.get(pk, code) != code
        ]
        update_rows(EntryTerm, ["term_code"], recoded)


def store_notes(batch: Batch) -> None:
    given = dict.fromkeys(
        (term.pk, note.kind, _language(batch, note), note.text)
        for concept, term in batch.pairs()
        for note in concept.notes
    )
    stored = Note.objects.filter(term__vocabulary=batch.vocabulary)
    new, _ = _reconcile(batch, "notes", NOTE, list(given), stored, "text")
    insert_rows(Note, ("term_id", "kind", "language", "text"), new)


def _language(batch: Batch, given: records.EntryTerm | records.Note) -> str:
    return given.language if given.kind == "translation" else batch.normalise_language(given.language)


def _reconcile(
    batch: Batch,
    family: FactGroup,
    noun: str,
    given: list[TermText],
    stored: QuerySet[Any],
    column: str,
) -> tuple[list[TermText], dict[TermText, int]]:
    """Delete what the file withdraws. Returns the rows to add, and the keys of those there."""
    rows = stored.order_by().values_list("pk", "term", "kind", "language", column)
    known = {row[1:]: row[0] for row in rows}
    by_term: defaultdict[int, list[ImportedFact]] = defaultdict(list)
    for row in given:
        by_term[row[0]].append(row[1:])
    withdraws = batch.should_withdraw(bool(given))
    described = {term.pk for concept, term in batch.pairs() if not concept.only_referred_to}
    terms = {term.pk: term for term in batch.terms.values()}
    withdrawn = [
        (pk, *fact)
        for pk in terms
        for fact in sorted(
            batch.ledger.revise(pk, family, by_term[pk], withdraws and pk in described)
        )
        if (pk, *fact) in known
    ]
    stored.filter(pk__among=[known[row] for row in withdrawn]).delete()
    new = [row for row in given if row not in known]

    def name(row: ImportedFact) -> str:
        return f"{terms[row[0]]}: {row[3][:80]}"

    batch.summary.record("added", noun, new, name)
    batch.summary.record("removed", noun, withdrawn, name)
    return new, known
