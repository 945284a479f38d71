"""The indexing form, and the pieces that it asks for while it is filled in."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from catalog import words
from catalog.accounts.access import Access, open_to, signed_in
from catalog.documents.compounds import forms as compound_forms
from catalog.documents.compounds.forms import CompoundForm
from catalog.documents.editing import Edit, save_document
from catalog.documents.form import concurrent_edits, term_rows
from catalog.documents.form.record_form import RecordForm
from catalog.documents.form.term_rows import Row
from catalog.documents.models import Document
from catalog.documents.queries import editable_documents, next_unindexed
from catalog.errors import Refusal
from catalog.thesaurus.models import Vocabulary


@open_to(Access.INDEXER)
def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    if request.method == "POST":
        return _submit(request, pk)
    document = _document(pk)
    rows = term_rows.stored_rows(document) if pk else []
    return _show(
        request, RecordForm(instance=document), rows, compound_forms.stored_forms(document)
    )


@open_to(Access.INDEXER)
def check_term(request: HttpRequest) -> HttpResponse:
    rows = term_rows.posted_rows(request.GET)
    context = {"row": rows[0] if rows else None, "vocabularies": Vocabulary.objects.all()}
    return render(request, "documents/term_check.html", context)


@open_to(Access.INDEXER)
@require_POST
def more_rows(request: HttpRequest) -> HttpResponse:
    """Rows for a list of terms, or for those of another document."""
    given = {name: words.tidy(request.POST.get(name, "")) for name in ("copy", "link", "role")}
    if not given["copy"]:
        rows = term_rows.listed_rows(request.POST.get("text", ""), given["link"], given["role"])
    elif source := editable_documents().filter(accession=given["copy"]).first():
        rows = term_rows.copied_rows(source)
    else:
        refusal = f"No document has the accession number {given['copy']}."
        return HttpResponse(refusal, content_type="text/plain; charset=utf-8", status=404)
    return show_rows(request, rows)


def show_rows(request: HttpRequest, rows: list[Row]) -> HttpResponse:
    context = {"rows": rows, "vocabularies": Vocabulary.objects.all()}
    return render(request, "documents/term_rows.html", context)


def _document(pk: int | None) -> Document:
    return Document() if pk is None else get_object_or_404(editable_documents(), pk=pk)


@transaction.atomic
def _submit(request: HttpRequest, pk: int | None) -> HttpResponse:
    document, indexer = _document(pk), signed_in(request)
    as_draft = "draft" in request.POST and (pk is None or document.status == Document.Status.DRAFT)
    overtaken = (
        concurrent_edits.edits_since(request.POST.get("opened_on", ""), document) if pk else []
    )
    form = RecordForm(request.POST, request.FILES, instance=document, as_draft=as_draft)
    rows = term_rows.with_lists_split(term_rows.posted_rows(request.POST))
    if not as_draft:
        term_rows.demand_terms(rows)
    waiting = None if as_draft else compound_forms.waiting_formulas(document)
    compounds = compound_forms.posted_forms(request.POST, waiting)
    has_slips = any(row.errors for row in rows) or any(each.errors for each in compounds)
    if not form.is_valid() or overtaken or has_slips:
        return _show(request, form, rows, compounds, overtaken)

    record, lines = form.cleaned_data, term_rows.lines_of(rows, document, indexer.pk)
    edit = Edit(record["authors"], record["circulation_list"], lines, form.upload, as_draft)
    if "has_compounds" in request.POST:  # The part is left out where chemistry is hidden.
        edit.compounds = [each.described for each in compounds if each.has_changed()]
    try:
        save_document(document, edit, indexer)
    except Refusal as refusal:
        form.add_error(None, str(refusal))
        return _show(request, form, rows, compounds)
    messages.success(
        request, f"{'Draft' if as_draft else 'Document'} {document.accession} is saved."
    )
    if "next" not in request.POST:
        return redirect(document)
    if following := next_unindexed(after=document):
        return redirect("documents:edit", following.pk)
    messages.info(request, "No other document waits to be indexed, so here is a new one.")
    return redirect("documents:new")


def _show(
    request: HttpRequest,
    form: RecordForm,
    rows: list[Row],
    compounds: list[CompoundForm],
    overtaken: list[str] | None = None,
) -> HttpResponse:
    document = form.instance
    vocabularies = list(Vocabulary.objects.prefetch_related("roles"))
    context = {
        "form": form,
        "document": document,
        "is_released": document.pk and document.status == Document.Status.RELEASED,
        "opened_on": concurrent_edits.seal(document) if document.pk else "",
        "overtaken": overtaken,
        "latest_edit": overtaken and document.amendments.select_related("revision__actor").first(),
        "following": next_unindexed(after=document) if document.pk and not rows else None,
        "rows": [*rows, Row()],
        "blank_row": Row(),
        "compounds": compounds,
        "blank_compound": CompoundForm(QueryDict(), "__key__"),
        "vocabularies": vocabularies,
        "uses_links": any(each.roles.all() for each in vocabularies)
        or any(row.link or row.role for row in rows),
    }
    return render(request, "documents/form.html", context)
