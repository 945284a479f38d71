"""An uploaded file, previewed, imported and undone in the worker."""

from typing import Any

from django.urls import reverse

from catalog.documents.importing.importer import import_documents
from catalog.documents.importing.options import ImportOptions
from catalog.documents.importing.preview import Preview, make_preview
from catalog.documents.importing.undo import undo_import
from catalog.errors import Refusal
from catalog.formats.documents.readers import DocumentFile, read_documents
from catalog.jobs.models import Job

DEFAULT_ARGUMENTS: dict[str, Any] = {
    "alerts": True,
    "update": False,
    "skip_bad": False,
    "columns": {},
}


def import_upload(job: Job) -> None:
    job.report(0, None, "Reading and checking the records")
    given = job.arguments
    if given["dry_run"]:
        _preview(job)
        return
    chosen = {name: given[name] for name in ("vocabulary", "alerts", "update", "skip_bad")}
    summary = import_documents(
        [_read(job)],
        ImportOptions(**chosen, started_by=job.owner),
        lambda done, total: job.report(done, total, "Adding documents"),
    )
    job.summary = summary.lines()
    if summary.batch:
        job.result_url = reverse("documents:batch", args=[summary.batch.pk])


def undo_upload(job: Job) -> None:
    job.report(0, None, "Undoing the import")
    job.summary = undo_import(**job.arguments, actor=job.owner)


def _preview(job: Job) -> None:
    """It never fails on the file, which is kept so that it can be read in another way."""
    options = ImportOptions(job.arguments["vocabulary"], skip_bad=True, dry_run=True)
    try:
        summary = import_documents([_read(job)], options)
        preview, job.summary = make_preview(summary), summary.lines()
    except Refusal as refusal:
        preview, job.summary = Preview(unreadable=str(refusal)), [str(refusal)]
    preview.save(job)
    job.result_url = reverse("documents:import_preview", args=[job.pk])


def _read(job: Job) -> DocumentFile:
    given = job.arguments
    return read_documents(
        job.upload_name, job.read_upload(), given["format"], given["encoding"], given["columns"]
    )
