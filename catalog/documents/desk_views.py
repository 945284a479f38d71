"""The pages where staff index."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from catalog.accounts.access import Access, open_to
from catalog.documents import term_rows
from catalog.documents.editing import save_document
from catalog.documents.models import Document
from catalog.documents.queries import released_documents
from catalog.documents.record_form import RecordForm
from catalog.thesaurus.models import Role


@open_to(Access.INDEXER)
def desk(request: HttpRequest) -> HttpResponse:
    documents = released_documents().order_by("-pk").prefetch_related("authors")
    page = Paginator(documents, 25).get_page(request.GET.get("page"))
    return render(request, "documents/desk.html", {"page": page})


@open_to(Access.INDEXER)
def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    document = Document() if pk is None else get_object_or_404(released_documents(), pk=pk)
    if request.method == "POST":
        with transaction.atomic():
            form = RecordForm(request.POST, instance=document)
            rows = term_rows.posted_rows(request.POST)
            lines = term_rows.validated_lines(rows)
            if form.is_valid() and not any(row.errors for row in rows):
                record = form.cleaned_data
                save_document(document, record["authors"], record["circulation_list"], lines)
                messages.success(request, f"Document {document.accession} is saved.")
                return redirect(document)
    else:
        form = RecordForm(instance=document)
        rows = term_rows.stored_rows(document) if pk else []
    roles = list(Role.objects.select_related("vocabulary"))
    context = {
        "form": form,
        "document": document,
        "rows": [*rows, term_rows.Row()],
        "blank_row": term_rows.Row(),
        "roles": roles,
        "uses_links": bool(roles) or any(row.link or row.role for row in rows),
    }
    return render(request, "documents/form.html", context)


@open_to(Access.INDEXER)
def check_term(request: HttpRequest) -> HttpResponse:
    rows = term_rows.posted_rows(request.GET)
    return render(request, "documents/term_check.html", {"row": rows[0] if rows else None})


@open_to(Access.INDEXER)
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    document = get_object_or_404(released_documents(), pk=pk)
    if request.method != "POST":
        return render(request, "documents/delete.html", {"document": document})
    document.delete()
    messages.success(request, f"Document {document.accession} is deleted.")
    return redirect("documents:desk")
