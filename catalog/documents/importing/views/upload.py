"""The pages for uploading a file of documents, and for deciding on it from its preview."""

from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from catalog.accounts.access import Access, get_signed_in_user, open_to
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
        title = f"Import of {file.name}"
        indexer = get_signed_in_user(request)
        job = start_job(title, import_upload, indexer, arguments, file, preview_first=True)
        return redirect("documents:import_preview", job.pk)
    batches = Batch.objects.released().select_related("started_by").defer("summary")
    batches = batches.annotate(size=Count("documents")).order_by("-pk")
    paginator = Paginator(batches, BATCHES_PER_PAGE)
    context = {
        "form": form,
        "formats": [reader.label for reader in READERS.values()],
        "page": paginator.get_page(request.GET.get("page")),
    }
    return render(request, "documents/import.html", context)


@open_to(Access.INDEXER)
@never_cache
def preview(request: HttpRequest, key: UUID) -> HttpResponse:
    job = get_object_or_404(Job, pk=key, owner=get_signed_in_user(request))
    job.refresh_state()
    if not job.is_finished:
        return render(request, "jobs/detail.html", {"job": job})
    stored_preview = Preview.of_job(job)
    if stored_preview is None or not job.awaits_go_ahead:
        return redirect(job.sequel or job)
    data = request.POST if request.method == "POST" else None
    form = PreviewForm(data, job.arguments, stored_preview.columns)
    if form.is_valid():
        response = _apply_choices(request, job, stored_preview, form)
        if response:
            return response
    context = {"job": job, "preview": stored_preview, "form": form}
    return render(request, "documents/import_preview.html", context)


def _apply_choices(
    request: HttpRequest, job: Job, stored_preview: Preview, form: PreviewForm
) -> HttpResponse | None:
    """Preview the file again or start its import. Return None if the form needs a correction."""
    wants_import = "import" in request.POST and not stored_preview.unreadable
    if not wants_import or form.reads_differently:
        amend(job, form.arguments(), again=True)
        if wants_import:
            messages.info(request, "You changed how the file is read. Look again, then import.")
        return redirect("documents:import_preview", job.pk)
    if stored_preview.faults["count"] and not form.cleaned_data["skip_bad"]:
        form.add_error("skip_bad", "Tick this to import the rest, or fix the file.")
        return None
    amend(job, form.arguments(), again=False)
    return redirect(go_ahead(job))
