"""Uploading a file of documents, and deciding on it from its preview."""

from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from catalog.accounts.access import Access, open_to, signed_in
from catalog.documents.importing.forms import PreviewForm, UploadForm
from catalog.documents.importing.job import DEFAULT_ARGUMENTS, import_upload
from catalog.documents.importing.preview import Preview
from catalog.documents.models import Batch
from catalog.formats.documents.readers import READERS
from catalog.jobs.models import Job
from catalog.jobs.tasks import amend, go_ahead, start_job

BATCHES_PER_PAGE = 15


@open_to(Access.INDEXER)
def upload(request: HttpRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        arguments = DEFAULT_ARGUMENTS | form.cleaned_data
        file = arguments.pop("file")
        title, indexer = f"Import of {file.name}", signed_in(request)
        job = start_job(title, import_upload, indexer, arguments, file, preview_first=True)
        return redirect("documents:import_preview", job.pk)
    batches = Batch.objects.released().select_related("started_by").defer("summary")
    pages = Paginator(batches.annotate(size=Count("documents")).order_by("-pk"), BATCHES_PER_PAGE)
    context = {
        "form": form,
        "formats": [each.label for each in READERS.values()],
        "page": pages.get_page(request.GET.get("page")),
    }
    return render(request, "documents/import.html", context)


@open_to(Access.INDEXER)
@never_cache
def preview(request: HttpRequest, key: UUID) -> HttpResponse:
    job = get_object_or_404(Job, pk=key, owner=signed_in(request))
    job.catch_up()
    if not job.is_finished:
        return render(request, "jobs/detail.html", {"job": job})
    found = Preview.of_job(job)
    if found is None or not job.awaits_go_ahead:
        return redirect(job.sequel or job)
    data = request.POST if request.method == "POST" else None
    form = PreviewForm(data, job.arguments, found.columns)
    if form.is_valid() and (response := _decide(request, job, found, form)):
        return response
    context = {"job": job, "preview": found, "form": form}
    return render(request, "documents/import_preview.html", context)


def _decide(
    request: HttpRequest, job: Job, found: Preview, form: PreviewForm
) -> HttpResponse | None:
    importing = "import" in request.POST and not found.unreadable
    if not importing or form.reads_differently:
        amend(job, form.arguments(), again=True)
        if importing:
            messages.info(request, "You changed how the file is read. Look again, then import.")
        return redirect("documents:import_preview", job.pk)
    if found.faults["count"] and not form.cleaned_data["skip_bad"]:
        form.add_error("skip_bad", "Tick this to import the rest, or mend the file.")
        return None
    amend(job, form.arguments(), again=False)
    return redirect(go_ahead(job))
