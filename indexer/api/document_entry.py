"""Filling in the indexing form from JSON, so that the API is held to the form's own checks."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Q

from catalog import words
from catalog.accounts.models import User
from catalog.documents.compounds.forms import CompoundForm, waiting_formulas
from catalog.documents.compounds.queries import compounds_of
from catalog.documents.editing import Edit, save_document
from catalog.documents.form import term_rows
from catalog.documents.form.record_form import RecordForm
from catalog.documents.form.term_rows import Row
from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.formats.documents.record import CompoundRecord
from catalog.thesaurus.lookup import look_up
from catalog.thesaurus.models import Term, Vocabulary
from catalog.thesaurus.vocabularies import ensure_vocabulary, vocabulary_named
from indexer.api.document_shapes import Assignment, DocumentChange
from indexer.api.errors import Fault, Invalid, faults_of
from sdi.interests import valid_terms


def enter(document: Document, given: DocumentChange, indexer: User) -> None:
    """Only the keys that were sent change. Raises `Invalid` with all that is at fault."""
    sent = given.model_fields_set
    is_released = bool(document.pk) and document.status == Document.Status.RELEASED
    as_draft = given.draft if "draft" in sent else document.status == Document.Status.DRAFT
    if as_draft and is_released:
        raise Invalid([Fault(field="draft", message="A released document stays released.")])

    form = RecordForm(_typed_in(document, given), instance=document, as_draft=as_draft)
    faults = list(faults_of(form, circulation_list="circulation"))
    if "terms" in sent or not document.pk:
        numbered = list(_rows(document, given.terms, faults))
        term_rows.checked([row for _, row in numbered])
    else:
        numbered = list(enumerate(term_rows.stored_rows(document)))
    for number, row in numbered:
        faults += (Fault(field=f"terms.{number}", message=said) for said in _slips(row, as_draft))
    compounds = list(_compound_forms(document, given, as_draft))
    for number, each in enumerate(compounds):
        faults += faults_of(
            each, f"compounds.{number}", basic_class="class", added_keywords="keywords"
        )
    if faults:
        raise Invalid(faults)

    rows, record = [row for _, row in numbered], form.cleaned_data
    for row in rows:  # Validation offers the index-also terms; only those sent are assigned.
        row.declined += [term.pk for term in row.kept_also]
    lines = term_rows.lines_of(rows, document, indexer.pk)
    edit = Edit(record["authors"], record["circulation_list"], lines, as_draft=as_draft)
    if "compounds" in sent:
        edit.compounds = [each.described for each in compounds if each.has_changed()]
    save_document(document, edit, indexer)


def _typed_in(document: Document, given: DocumentChange) -> dict[str, Any]:
    sent = given.model_dump(exclude_unset=True)
    if "authors" in sent:
        sent["authors"] = "\n".join(map(words.tidy, given.authors))
    if "circulation" in sent:
        sent["circulation_list"] = ", ".join(given.circulation)
    return {**RecordForm(instance=document).initial, **sent}


def _rows(
    document: Document, terms: list[Assignment], faults: list[Fault]
) -> Iterator[tuple[int, Row]]:
    usable = Q(retired=False)
    if document.pk:
        usable |= Q(pk__in=document.assignments.values("term"))
    named = Term.objects.filter(usable, uri__among={each.uri for each in terms})
    by_uri = {
        (slug, term.uri): term
        for term in named.select_related("vocabulary")
        for slug in ("", term.vocabulary.slug)
    }
    stored = term_rows.stored_rows(document) if document.pk else []
    waiting = {row.words: row.waiting for row in stored if row.waiting}
    for number, given in enumerate(terms):
        try:
            chosen = by_uri.get((given.vocabulary, given.uri))
            yield from ((number, row) for row in _rows_for(given, chosen, waiting))
        except Refusal as refusal:
            faults.append(Fault(field=f"terms.{number}", message=str(refusal)))


def _rows_for(given: Assignment, chosen: Term | None, waiting: dict[str, int]) -> list[Row]:
    text = words.tidy(given.term) or (chosen.label if chosen else "")
    details = (words.tidy(given.role), given.link, given.major)
    if not text:
        raise Refusal("Give a “term”, or the “uri” of one that is in use.")
    if chosen:
        return [Row(text, chosen.pk, *details, typed=words.tidy(given.typed))]
    vocabulary = vocabulary_named(given.vocabulary) if given.vocabulary else None
    if given.status == "proposed":
        home = vocabulary or Vocabulary.objects.first() or ensure_vocabulary()
        return [Row(text, None, *details, typed=text, waiting=home.pk, proposed=True)]
    if vocabulary and given.status == "assigned":
        terms = valid_terms(look_up(text, vocabulary), vocabulary)
        return [Row(term.label, term.pk, *details, typed=text) for term in terms]
    # An import's slips may stay on their list, as they may in the form.
    return [Row(text, None, *details, typed=text, waiting=waiting.get(text))]


def _slips(row: Row, as_draft: bool) -> Iterator[str]:
    yield from row.errors
    if row.check and not row.vocabulary_id and not as_draft:
        try:
            valid_terms(row.check.reading)
        except Refusal as refusal:
            yield str(refusal)


def _compound_forms(
    document: Document, given: DocumentChange, as_draft: bool
) -> Iterator[CompoundForm]:
    waiting = waiting_formulas(document)
    compounds = [CompoundRecord(**dict(each)) for each in given.compounds]
    if document.pk and "compounds" not in given.model_fields_set:
        compounds = compounds_of([document.pk])[document.pk]
    for number, compound in enumerate(compounds):
        form = CompoundForm.of(compound, str(number))
        form.formula_may_wait = as_draft or words.tidy(compound.formula) in waiting
        yield form
