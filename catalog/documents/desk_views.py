"""The indexers' lists of work, a document's history, and its deletion."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from catalog.accounts.access import Access, open_to, signed_in
from catalog.documents.editing import delete_documents
from catalog.documents.models import Amendment, Document, Revision
from catalog.documents.queries import (
    editable_documents,
    next_unindexed,
    released_documents,
    unindexed_documents,
)
from catalog.documents.revisions import undo
from catalog.documents.states import sentences
from catalog.errors import Refusal

PAGE_LENGTH = 25


@open_to(Access.INDEXER)
def desk(request: HttpRequest) -> HttpResponse:
    lists = {
        "queue": ("To index", unindexed_documents()),
        "drafts": ("Drafts", Document.objects.filter(status=Document.Status.DRAFT)),
        "latest": ("Latest accessions", released_documents().order_by("-pk")),
    }
    tabs = [(name, label, documents.count()) for name, (label, documents) in lists.items()]
    shown = request.GET.get("show", "")
    if shown not in lists:
        shown = next((name for name, _, count in tabs if count), "latest")
    pages = Paginator(lists[shown][1].prefetch_related("authors"), PAGE_LENGTH)
    context = {
        "tabs": tabs,
        "shown": shown,
        "page": pages.get_page(request.GET.get("page")),
        "first_unindexed": next_unindexed(),
    }
    return render(request, "documents/desk.html", context)


@open_to(Access.INDEXER)
def history(request: HttpRequest, pk: int) -> HttpResponse:
    document = get_object_or_404(editable_documents(), pk=pk)
    amendments = document.amendments.select_related("revision__actor").order_by("-pk")
    pages = Paginator(amendments.annotate(reach=Count("revision__amendments")), PAGE_LENGTH)
    page = pages.get_page(request.GET.get("page"))
    context = {"document": document, "page": page, "rows": [(each, _said(each)) for each in page]}
    return render(request, "documents/history.html", context)


@open_to(Access.INDEXER)
def revision(request: HttpRequest, pk: int) -> HttpResponse:
    shown = get_object_or_404(Revision.objects.select_related("actor"), pk=pk)
    pages = Paginator(shown.amendments.select_related("document").order_by("pk"), PAGE_LENGTH)
    page = pages.get_page(request.GET.get("page"))
    if request.method == "POST":
        try:
            undo(shown, signed_in(request))
            messages.success(request, "That is undone.")
        except Refusal as refusal:
            messages.error(request, str(refusal))
        if pages.count == 1:
            return redirect("documents:history", page[0].document_id)
        return redirect(request.path)
    context = {"revision": shown, "page": page, "rows": [(each, _said(each)) for each in page]}
    return render(request, "documents/revision.html", context)


@open_to(Access.INDEXER)
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    document = get_object_or_404(editable_documents(), pk=pk)
    if request.method != "POST":
        return render(request, "documents/delete.html", {"document": document})
    delete_documents(Document.objects.filter(pk=pk))
    messages.success(request, f"Document {document.accession} is deleted.")
    return redirect("documents:desk")


def _said(amendment: Amendment) -> list[str]:
    return sentences(amendment.difference) if amendment.difference else []
