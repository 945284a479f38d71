"""The background jobs that preview, import and undo an uploaded file."""

from typing import Any

from django.urls import reverse

from catalog.documents.importing.importer import import_documents
from catalog.documents.importing.options import ImportOptions
from catalog.documents.importing.preview import Preview, make_preview
from catalog.documents.importing.undo import undo_import
from catalog.documents.own_fields.importing import read_with_own_fields
from catalog.errors import Refusal
from catalog.formats.documents.readers import DocumentFile
from catalog.jobs.models import Job

DEFAULT_ARGUMENTS: dict[str, Any] = {
    "alerts": True,
    "update": False,
    "skip_bad": False,
    "columns": {},
}


def import_upload(job: Job) -> None:
    job.report(0, None, "Reading and checking the records")
    if job.arguments["dry_run"]:
        _save_preview(job)
        return
    options = ImportOptions(
        vocabulary=job.arguments["vocabulary"],
        alerts=job.arguments["alerts"],
        update=job.arguments["update"],
        skip_bad=job.arguments["skip_bad"],
        started_by=job.owner,
    )

    def report_progress(done: int, total: int) -> None:
        job.report(done, total, "Adding documents")

    summary = import_documents([_read_upload(job)], options, report_progress)
    job.summary = summary.lines()
    if summary.batch:
        job.result_url = reverse("documents:batch", args=[summary.batch.pk])


def undo_upload(job: Job) -> None:
    job.report(0, None, "Undoing the import")
    job.summary = undo_import(**job.arguments, actor=job.owner)


def _save_preview(job: Job) -> None:
    """Store a preview, even of an unreadable file, so that it can be read in another way."""
    options = ImportOptions(job.arguments["vocabulary"], skip_bad=True, dry_run=True)
    try:
        summary = import_documents([_read_upload(job)], options)
        preview = make_preview(summary)
        job.summary = summary.lines()
    except Refusal as refusal:
        preview = Preview(unreadable=str(refusal))
        job.summary = [str(refusal)]
    preview.save(job)
    job.result_url = reverse("documents:import_preview", args=[job.pk])


def _read_upload(job: Job) -> DocumentFile:
    arguments = job.arguments
    return read_with_own_fields(
        job.upload_name,
        job.read_upload(),
        arguments["format"],
        arguments["encoding"],
        arguments["columns"],
    )
