"""The indexing form, and the pieces that it asks for while it is filled in."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from catalog import words
from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.chemistry.polymers import find_fragments
from catalog.documents.compounds import forms as compound_forms
from catalog.documents.compounds.forms import CompoundForm
from catalog.documents.duplicates.pairs import check_document
from catalog.documents.duplicates.queries import find_by_any_accession
from catalog.documents.editing.records import DocumentEdit, save_document
from catalog.documents.forms import concurrent_edits, term_rows
from catalog.documents.forms.record import RecordForm
from catalog.documents.forms.term_rows import TermRow
from catalog.documents.models import Document
from catalog.documents.queries import find_next_unindexed
from catalog.documents.visibility import editable_documents
from catalog.errors import Refusal
from catalog.thesaurus.models import Vocabulary
from catalog.thesaurus.queries.lookup import Outcome, look_up
from catalog.thesaurus.word_lists import load_polymer_lists


@open_to(Access.INDEXER)
def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    """Show or save the form for a document, or for a new one."""
    if request.method == "POST":
        return _submit_form(request, pk)
    document = _get_document(pk)
    rows = term_rows.load_rows(document) if pk else []
    compounds = compound_forms.build_stored_forms(document)
    return _render_form(request, RecordForm(instance=document), rows, compounds)


@open_to(Access.INDEXER)
def check_term(request: HttpRequest) -> HttpResponse:
    """Show what the thesaurus says of the words in one row."""
    rows = term_rows.read_posted_rows(request.GET)
    context = {"row": rows[0] if rows else None, "vocabularies": Vocabulary.objects.all()}
    return render(request, "documents/term_check.html", context)


@open_to(Access.INDEXER)
@require_POST
def more_rows(request: HttpRequest) -> HttpResponse:
    """Return rows for a list of terms, or for the terms of another document."""
    accession = words.tidy(request.POST.get("copy", ""))
    if not accession:
        link = words.tidy(request.POST.get("link", ""))
        role = words.tidy(request.POST.get("role", ""))
        rows = term_rows.read_term_list(request.POST.get("text", ""), link, role)
        return render_rows(request, rows)
    source = find_by_any_accession(editable_documents(), accession)
    if source is None:
        return _respond_not_found(f"No document has the accession number {accession}.")
    return render_rows(request, term_rows.copy_rows(source))


@open_to(Access.INDEXER)
@require_POST
def fragment_rows(request: HttpRequest) -> HttpResponse:
    """Return rows for the fragments of a chemical name, for the indexer to confirm."""
    name = words.tidy(request.POST.get("name", ""))
    link = words.tidy(request.POST.get("link", ""))
    # The vocabulary's own reference comes first, then the built-in lists, then its own term.
    result = look_up(name)
    rows = [TermRow(term.label, term.pk, link=link, typed=name) for term in result.terms]
    if result.outcome not in (Outcome.COMPOUND, Outcome.EXCHANGED):
        try:
            parts = find_fragments(name, load_polymer_lists())
            rows = [TermRow(part.term, role=part.role, link=link) for part in parts]
        except Refusal as refusal:
            if not result.is_valid:
                return _respond_not_found(str(refusal))
    return render_rows(request, term_rows.check_rows(rows))


def render_rows(request: HttpRequest, rows: list[TermRow]) -> HttpResponse:
    context = {"rows": rows, "vocabularies": Vocabulary.objects.all()}
    return render(request, "documents/term_rows.html", context)


def _respond_not_found(message: str) -> HttpResponse:
    return HttpResponse(message, content_type="text/plain; charset=utf-8", status=404)


def _get_document(pk: int | None) -> Document:
    if pk is None:
        return Document()
    return get_object_or_404(editable_documents(), pk=pk)


@transaction.atomic
def _submit_form(request: HttpRequest, pk: int | None) -> HttpResponse:
    document = _get_document(pk)
    indexer = get_signed_in_user(request)
    may_be_draft = pk is None or document.status == Document.Status.DRAFT
    as_draft = may_be_draft and "draft" in request.POST
    other_edits = []
    if pk:
        opened_on = request.POST.get("opened_on", "")
        other_edits = concurrent_edits.describe_edits_since(opened_on, document)

    form = RecordForm(request.POST, request.FILES, instance=document, as_draft=as_draft)
    rows = term_rows.split_list_rows(term_rows.read_posted_rows(request.POST))
    waiting_formulas = None
    if not as_draft:
        term_rows.require_terms(rows)
        waiting_formulas = compound_forms.get_tolerated_formulas(document)
    compounds = compound_forms.build_posted_forms(request.POST, waiting_formulas)
    has_row_errors = any(row.errors for row in rows)
    has_compound_errors = any(compound.errors for compound in compounds)
    if not form.is_valid() or other_edits or has_row_errors or has_compound_errors:
        return _render_form(request, form, rows, compounds, other_edits)

    document_edit = DocumentEdit(
        authors=form.cleaned_data["authors"],
        circulation=form.cleaned_data["circulation_list"],
        lines=term_rows.convert_to_lines(rows, document, indexer.pk),
        added_files=form.uploads,
        removed_file_keys=form.removed_keys,
        as_draft=as_draft,
    )
    if "has_compounds" in request.POST:  # The part is left out where chemistry is hidden.
        document_edit.compounds = [
            compound.described for compound in compounds if compound.has_changed()
        ]
    try:
        save_document(document, document_edit, indexer)
    except Refusal as refusal:
        form.add_error(None, str(refusal))
        return _render_form(request, form, rows, compounds)
    noun = "Draft" if as_draft else "Document"
    messages.success(request, f"{noun} {document.accession} is saved.")
    for warning in check_document(document):
        messages.warning(request, warning)
    return _redirect_after_save(request, document)


def _redirect_after_save(request: HttpRequest, document: Document) -> HttpResponse:
    if "next" not in request.POST:
        return redirect(document)
    if next_document := find_next_unindexed(after=document):
        return redirect("documents:edit", next_document.pk)
    messages.info(request, "No other document waits to be indexed, so here is a new one.")
    return redirect("documents:new")


def _render_form(
    request: HttpRequest,
    form: RecordForm,
    rows: list[TermRow],
    compounds: list[CompoundForm],
    other_edits: list[str] | None = None,
) -> HttpResponse:
    document = form.instance
    vocabularies = list(Vocabulary.objects.prefetch_related("roles"))
    has_roles = any(vocabulary.roles.all() for vocabulary in vocabularies)
    context = {
        "form": form,
        "document": document,
        "is_released": False,
        "opened_on": "",
        "overtaken": other_edits,
        "latest_edit": None,
        "following": None,
        "rows": [*rows, TermRow()],
        "blank_row": TermRow(),
        "compounds": compounds,
        "blank_compound": CompoundForm(QueryDict(), "__key__"),
        "vocabularies": vocabularies,
        "uses_links": has_roles or any(row.link or row.role for row in rows),
    }
    if document.pk:
        context["is_released"] = document.status == Document.Status.RELEASED
        context["opened_on"] = concurrent_edits.sign_state(document)
    if document.pk and not rows:
        context["following"] = find_next_unindexed(after=document)
    if other_edits:
        context["latest_edit"] = document.amendments.select_related("revision__actor").first()
    return render(request, "documents/form.html", context)
