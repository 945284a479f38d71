"""Fills in the indexing form from JSON, so that the API is held to the form's own checks."""

from typing import Any

from django.db.models import Q

from catalog import words
from catalog.accounts.models import User
from catalog.documents.compounds.forms import CompoundForm, get_tolerated_formulas
from catalog.documents.compounds.queries import get_compounds_by_document
from catalog.documents.editing.records import DocumentEdit, save_document
from catalog.documents.forms import term_rows
from catalog.documents.forms.record import RecordForm
from catalog.documents.forms.term_rows import TermRow
from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.formats.documents.columns import OWN_PREFIX
from catalog.formats.documents.record import CompoundRecord
from catalog.thesaurus.models import Term
from catalog.thesaurus.queries.lookup import look_up
from catalog.thesaurus.vocabularies import get_vocabulary
from indexer.api.errors import Fault, InvalidInput, list_form_faults
from indexer.api.schemas.documents import Assignment, DocumentChange
from sdi.profiles.weighted_terms import require_valid_terms


def apply_change(document: Document, given: DocumentChange, indexer: User) -> None:
    """Save the keys that were sent, and leave the others. Raises `Invalid` with every error."""
    sent_keys = given.model_fields_set
    as_draft = document.status == Document.Status.DRAFT
    if "draft" in sent_keys:
        as_draft = given.draft
    if as_draft and document.pk and document.status == Document.Status.RELEASED:
        raise InvalidInput([Fault(field="draft", message="A released document stays released.")])

    form = RecordForm(_make_form_data(document, given), instance=document, as_draft=as_draft)
    errors = list(list_form_faults(form, circulation_list="circulation"))
    for slug, value in given.fields.items():
        if OWN_PREFIX + slug not in form.fields and value != document.fields.get(slug):
            message = "The library has no such field. An administrator can define it."
            errors.append(Fault(field=OWN_PREFIX + slug, message=message))
    if "terms" in sent_keys or not document.pk:
        numbered_rows = _read_terms(document, given.terms, errors)
    else:
        numbered_rows = list(enumerate(term_rows.load_rows(document)))
    for number, row in numbered_rows:
        for message in _list_row_errors(row, as_draft):
            errors.append(Fault(field=f"terms.{number}", message=message))
    compounds = _make_compound_forms(document, given, as_draft)
    for number, compound in enumerate(compounds):
        errors += list_form_faults(
            compound, f"compounds.{number}", basic_class="class", added_keywords="keywords"
        )
    if errors:
        raise InvalidInput(errors)

    rows = [row for _, row in numbered_rows]
    for row in rows:  # Validation offers the index-also terms; only those sent are assigned.
        row.declined += [term.pk for term in row.kept_also]
    edit = DocumentEdit(
        authors=form.cleaned_data["authors"],
        circulation=form.cleaned_data["circulation_list"],
        lines=term_rows.convert_to_lines(rows, document, indexer.pk),
        as_draft=as_draft,
    )
    if "compounds" in sent_keys:
        edit.compounds = [compound.described for compound in compounds if compound.has_changed()]
    save_document(document, edit, indexer)


def _make_form_data(document: Document, change: DocumentChange) -> dict[str, Any]:
    """Return what an indexer would submit: the stored values, with the sent ones over them."""
    sent = change.model_dump(exclude_unset=True)
    if "authors" in sent:
        sent["authors"] = "\n".join(map(words.tidy, change.authors))
    if "circulation" in sent:
        sent["circulation_list"] = ", ".join(change.circulation)
    for slug, value in change.fields.items():
        sent[OWN_PREFIX + slug] = value
    return {**RecordForm(instance=document).initial, **sent}


def _read_terms(
    document: Document, assignments: list[Assignment], errors: list[Fault]
) -> list[tuple[int, TermRow]]:
    """Return checked rows, each with its assignment's position. Adds refusals to `errors`."""
    terms_by_uri = _load_terms_by_uri(document, assignments)
    waiting = {}
    if document.pk:
        waiting = {row.words: row.waiting for row in term_rows.load_rows(document) if row.waiting}
    numbered_rows = []
    for number, assignment in enumerate(assignments):
        chosen = terms_by_uri.get((assignment.vocabulary, assignment.uri))
        try:
            for row in _make_rows(assignment, chosen, waiting):
                numbered_rows.append((number, row))
        except Refusal as refusal:
            errors.append(Fault(field=f"terms.{number}", message=str(refusal)))
    term_rows.check_rows([row for _, row in numbered_rows])
    return numbered_rows


def _load_terms_by_uri(
    document: Document, assignments: list[Assignment]
) -> dict[tuple[str, str], Term]:
    """Return the terms that the assignments name, by vocabulary slug (or none) and URI.

    A retired term counts only if the document has it already.
    """
    is_usable = Q(retired=False)
    if document.pk:
        is_usable |= Q(pk__in=document.assignments.values("term"))
    uris = {assignment.uri for assignment in assignments}
    terms = {}
    for term in Term.objects.filter(is_usable, uri__among=uris).select_related("vocabulary"):
        terms["", term.uri] = term
        terms[term.vocabulary.slug, term.uri] = term
    return terms


def _make_rows(
    assignment: Assignment, chosen: Term | None, waiting: dict[str, int]
) -> list[TermRow]:
    text = words.tidy(assignment.term)
    if chosen and not text:
        text = chosen.label
    if not text:
        raise Refusal("Give a “term”, or the “uri” of one that is in use.")
    details = (words.tidy(assignment.role), assignment.link, assignment.major)
    if chosen:
        return [TermRow(text, chosen.pk, *details, typed=words.tidy(assignment.typed))]

    vocabulary = None
    if assignment.vocabulary:
        vocabulary = get_vocabulary(assignment.vocabulary)
    if assignment.status == "proposed":
        vocabulary = vocabulary or term_rows.get_first_vocabulary()
        return [TermRow(text, None, *details, typed=text, waiting=vocabulary.pk, proposed=True)]
    if vocabulary and assignment.status == "assigned":
        terms = require_valid_terms(look_up(text, vocabulary), vocabulary)
        return [TermRow(term.label, term.pk, *details, typed=text) for term in terms]
    # An import's invalid terms may stay on their list, as they may in the form.
    return [TermRow(text, None, *details, typed=text, waiting=waiting.get(text))]


def _list_row_errors(row: TermRow, as_draft: bool) -> list[str]:
    messages = list(row.errors)
    if row.check and not row.vocabulary_id and not as_draft:
        try:
            require_valid_terms(row.check.reading)
        except Refusal as refusal:
            messages.append(str(refusal))
    return messages


def _make_compound_forms(
    document: Document, change: DocumentChange, as_draft: bool
) -> list[CompoundForm]:
    """Return forms for the compounds that were sent, or else for the stored ones."""
    waiting = get_tolerated_formulas(document)
    if document.pk and "compounds" not in change.model_fields_set:
        compounds = get_compounds_by_document([document.pk])[document.pk]
    else:
        compounds = [CompoundRecord(**dict(compound)) for compound in change.compounds]
    forms = []
    for number, compound in enumerate(compounds):
        form = CompoundForm.of(compound, str(number))
        form.formula_may_wait = as_draft or words.tidy(compound.formula) in waiting
        form.tolerated = None if as_draft else waiting
        forms.append(form)
    return forms
