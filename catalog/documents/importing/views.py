"""The indexers' pages for a batch: the upload, its documents, and the terms that failed."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from catalog import words
from catalog.accounts.access import Access, open_to, signed_in
from catalog.documents.importing.forms import UploadForm
from catalog.documents.importing.job import import_upload
from catalog.documents.importing.summary import counted
from catalog.documents.invalid_terms import invalid_terms
from catalog.documents.models import Batch, InvalidTerm
from catalog.documents.queries import visible_documents
from catalog.documents.revalidation import post_valid_terms
from catalog.jobs.running import start_job
from catalog.thesaurus.likeness import near_matches
from catalog.thesaurus.models import Vocabulary

RECENT_BATCHES = 10
PAGE_LENGTH = 50


@open_to(Access.INDEXER)
def upload(request: HttpRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        arguments = {**form.cleaned_data, "dry_run": "dry_run" in request.POST}
        file = arguments.pop("file")
        title = f"{'Check' if arguments['dry_run'] else 'Import'} {file.name}"
        return redirect(start_job(title, import_upload, signed_in(request), arguments, file))
    batches = Batch.objects.released().annotate(size=Count("documents")).order_by("-pk")
    context = {"form": form, "batches": batches[:RECENT_BATCHES]}
    return render(request, "documents/import.html", context)


@open_to(Access.INDEXER)
def show_batch(request: HttpRequest, pk: int) -> HttpResponse:
    batch = get_object_or_404(Batch.objects.released(), pk=pk)
    documents = visible_documents(request.user).filter(batch=batch)
    pages = Paginator(documents.prefetch_related("authors"), PAGE_LENGTH)
    context = {
        "batch": batch,
        "page": pages.get_page(request.GET.get("page")),
        "has_invalid_terms": InvalidTerm.objects.filter(document__batch=batch).exists(),
    }
    return render(request, "documents/import_batch.html", context)


@open_to(Access.INDEXER)
def list_invalid_terms(request: HttpRequest) -> HttpResponse:
    entries = invalid_terms(visible_documents(request.user))
    sought = request.GET.get("q", "")
    key = words.match_key(sought)
    found = [entry for entry in entries if key in words.match_key(entry.term)]
    context = {
        "page": Paginator(found, PAGE_LENGTH).get_page(request.GET.get("page")),
        "sought": sought,
        "can_post": any(entry.reading and entry.reading.is_valid for entry in entries),
        "total": len(entries),
        "several_vocabularies": len({entry.vocabulary for entry in entries}) > 1,
    }
    return render(request, "documents/invalid_terms.html", context)


@open_to(Access.INDEXER)
def show_invalid_term(request: HttpRequest, slug: str) -> HttpResponse:
    vocabulary = get_object_or_404(Vocabulary, slug=slug)
    typed = words.tidy(request.GET.get("words", ""))
    alike = InvalidTerm.objects.filter(vocabulary=vocabulary, match_key=words.match_key(typed))
    documents = visible_documents(request.user).filter(pk__in=alike.values("document"))
    pages = Paginator(documents.prefetch_related("authors"), PAGE_LENGTH)
    context = {
        "typed": typed,
        "vocabulary": vocabulary,
        "near_matches": near_matches(typed, vocabulary),
        "page": pages.get_page(request.GET.get("page")),
    }
    return render(request, "documents/invalid_term.html", context)


@open_to(Access.INDEXER)
@require_POST
def post_valid(request: HttpRequest) -> HttpResponse:
    messages.success(request, f"Terms were posted for {counted(post_valid_terms(), 'document')}.")
    return redirect("documents:invalid_terms")
