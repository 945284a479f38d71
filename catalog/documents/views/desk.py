"""The indexers' lists of work, a document's history, and its deletion."""

from collections.abc import Iterable

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from catalog import limits
from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.documents.editing.records import delete_documents
from catalog.documents.history.revisions import undo
from catalog.documents.history.states import describe_amendment
from catalog.documents.models import Amendment, Document, Revision
from catalog.documents.queries import find_next_unindexed, unindexed_documents
from catalog.documents.visibility import editable_documents, visible_documents
from catalog.errors import Refusal

PAGE_LENGTH = 25


@open_to(Access.INDEXER)
def desk(request: HttpRequest) -> HttpResponse:
    """Show one of the lists of work: the one asked for, or else the first that is not empty."""
    lists = {
        "queue": ("To index", unindexed_documents()),
        "drafts": ("Drafts", Document.objects.filter(status=Document.Status.DRAFT)),
        "latest": ("Latest accessions", visible_documents(request.user).order_by("-pk")),
    }
    tabs = [(name, label, documents.count()) for name, (label, documents) in lists.items()]
    shown = request.GET.get("show", "")
    if shown not in lists:
        shown = next((name for name, _, count in tabs if count), "latest")
    _, documents = lists[shown]
    pages = Paginator(documents.prefetch_related("authors"), PAGE_LENGTH)
    context = {
        "tabs": tabs,
        "shown": shown,
        "page": pages.get_page(request.GET.get("page")),
        "most_files": limits.MOST_FILES_AT_ONCE,
        "first_unindexed": find_next_unindexed(),
    }
    return render(request, "documents/desk.html", context)


@open_to(Access.INDEXER)
def history(request: HttpRequest, pk: int) -> HttpResponse:
    document = get_object_or_404(editable_documents(), pk=pk)
    amendments = document.amendments.select_related("revision__actor").order_by("-pk")
    pages = Paginator(amendments.annotate(reach=Count("revision__amendments")), PAGE_LENGTH)
    page = pages.get_page(request.GET.get("page"))
    context = {"document": document, "page": page, "rows": _describe_amendments(page)}
    return render(request, "documents/history.html", context)


@open_to(Access.INDEXER)
def revision(request: HttpRequest, pk: int) -> HttpResponse:
    """Show what a revision changed, or undo it."""
    revision = get_object_or_404(Revision.objects.select_related("actor"), pk=pk)
    amendments = revision.amendments.select_related("document").order_by("pk")
    pages = Paginator(amendments, PAGE_LENGTH)
    page = pages.get_page(request.GET.get("page"))
    if request.method == "POST":
        try:
            undo(revision, get_signed_in_user(request))
            messages.success(request, "That is undone.")
        except Refusal as refusal:
            messages.error(request, str(refusal))
        if pages.count == 1:
            return redirect("documents:history", page[0].document_id)
        return redirect(request.path)
    context = {"revision": revision, "page": page, "rows": _describe_amendments(page)}
    return render(request, "documents/revision.html", context)


@open_to(Access.INDEXER)
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    document = get_object_or_404(editable_documents(), pk=pk)
    if request.method != "POST":
        return render(request, "documents/delete.html", {"document": document})
    delete_documents(Document.objects.filter(pk=pk))
    messages.success(request, f"Document {document.accession} is deleted.")
    return redirect("documents:desk")


def _describe_amendments(amendments: Iterable[Amendment]) -> list[tuple[Amendment, list[str]]]:
    return [(amendment, describe_amendment(amendment)) for amendment in amendments]
