"""The pages of a finished import: its summary and documents, and undoing it."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.documents.importing.forms import UndoForm
from catalog.documents.importing.job import undo_upload
from catalog.documents.importing.undo import (
    get_edited_documents,
    get_last_edit_id,
    get_updated_documents,
)
from catalog.documents.models import Batch, InvalidTerm
from catalog.documents.visibility import visible_documents
from catalog.jobs.tasks import start_job

PAGE_LENGTH = 50


@open_to(Access.INDEXER)
def show_batch(request: HttpRequest, pk: int) -> HttpResponse:
    batch = get_object_or_404(Batch.objects.released(), pk=pk)
    visible = visible_documents(request.user)
    added = visible.filter(batch=batch)
    updated = visible.filter(pk__in=get_updated_documents(batch))
    documents = added | updated
    paginator = Paginator(documents.prefetch_related("authors"), PAGE_LENGTH)
    context = {
        "batch": batch,
        "page": paginator.get_page(request.GET.get("page")),
        "has_invalid_terms": InvalidTerm.objects.filter(document__batch=batch).exists(),
    }
    return render(request, "documents/import_batch.html", context)


@open_to(Access.INDEXER)
def undo_batch(request: HttpRequest, pk: int) -> HttpResponse:
    batch = get_object_or_404(Batch.objects.released(), pk=pk)
    if request.method == "POST":
        form = UndoForm(request.POST)
        if form.is_valid():
            arguments = {"batch_id": batch.pk, **form.cleaned_data}
            title = f"Undoing the import of {batch.name}"
            job = start_job(title, undo_upload, get_signed_in_user(request), arguments)
            return redirect(job)
    form = UndoForm(initial={"seen_edit": get_last_edit_id(batch)})
    edited = get_edited_documents(batch)
    paginator = Paginator(edited.prefetch_related("authors"), PAGE_LENGTH)
    context = {
        "batch": batch,
        "form": form,
        "added": batch.documents.count(),
        "updated": get_updated_documents(batch).count(),
        "added_and_edited": edited.filter(batch=batch).exists(),
        "updated_and_edited": edited.exclude(batch=batch).exists(),
        "page": paginator.get_page(request.GET.get("page")),
    }
    return render(request, "documents/import_undo.html", context)
