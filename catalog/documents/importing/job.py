"""An uploaded file, imported in the worker."""

from django.urls import reverse

from catalog.documents.importing.importer import import_documents
from catalog.documents.importing.options import Options
from catalog.formats.documents.reading import read_documents
from catalog.jobs.models import Job


def import_upload(job: Job) -> None:
    given = dict(job.arguments)
    job.report(0, None, "Reading and checking the records")
    file = read_documents(
        job.upload_name, job.read_upload(), given.pop("format"), given.pop("encoding")
    )
    summary = import_documents(
        [file],
        Options(**given, started_by=job.owner),
        lambda done, total: job.report(done, total, "Adding documents"),
    )
    job.summary = summary.lines()
    if summary.batch and summary.plan.additions:
        job.result_url = reverse("documents:batch", args=[summary.batch.pk])
