"""The page for uploading a thesaurus, and the job that imports it."""

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.jobs.models import Job
from catalog.jobs.tasks import start_job
from catalog.thesaurus.importing.forms import UploadForm
from catalog.thesaurus.importing.importer import import_thesaurus
from catalog.thesaurus.models import Vocabulary


@open_to(Access.CURATOR)
def upload(request: HttpRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        arguments = dict(form.cleaned_data)
        file = arguments.pop("file")
        title = f"Import of {file.name}"
        curator = get_signed_in_user(request)
        job = start_job(title, import_upload, curator, arguments, file, preview_first=True)
        return redirect(job)
    context = {
        "title": "Import a thesaurus",
        "form": form,
        "vocabularies": Vocabulary.objects.all(),
    }
    return render(request, "thesaurus/import.html", admin.site.each_context(request) | context)


def import_upload(job: Job) -> None:
    summary = import_thesaurus(
        job.folder.upload,
        **job.arguments,
        actor=job.owner,
        report=lambda stage: job.report(0, None, stage),
    )
    job.summary = summary.lines(with_terms=False)
    job.changes = summary.sections
    if summary.history_entry and summary.treated_as:
        job.result_url = summary.history_entry.get_absolute_url()
    elif not summary.dry_run:
        job.result_url = f"{reverse('thesaurus:browse')}?vocabulary={summary.vocabulary}"
