"""Makes a draft for each file that is dropped on the desk."""

from collections.abc import Sequence

from django.core.files.uploadedfile import UploadedFile
from django.urls import reverse

from catalog.accounts.models import User
from catalog.documents import attachments
from catalog.documents.attachments import Upload
from catalog.documents.duplicates.pairs import check_document
from catalog.documents.editing.records import DocumentEdit, save_document
from catalog.documents.files.queries import find_holder
from catalog.documents.files.reading import compute_file_checksum, read_file
from catalog.documents.models import Attachment, Document
from catalog.formats.documents.single_file import make_record
from catalog.jobs.models import Job
from catalog.jobs.tasks import start_job
from catalog.words import format_count


def start_drafts(files: Sequence[UploadedFile], indexer: User) -> Job:
    uploads = [attachments.store_pending(file) for file in files]
    title = f"Make drafts from {format_count(len(files), 'file')}"
    return start_job(title, make_drafts, indexer, {"files": uploads})


def make_drafts(job: Job) -> None:
    """Make the drafts one by one. If the job is cancelled, its summary lists those that stay."""
    uploads = [Upload(*file) for file in job.arguments["files"]]
    job.summary = []
    job.result_url = reverse("documents:desk") + "?show=drafts"
    for done, upload in enumerate(uploads):
        job.report(done, len(uploads), f"Reading {upload.name}")
        if not attachments.get_pending_path(upload.key).is_file():
            job.summary.append(f"{upload.name}: It waited too long, and is gone. Drop it again.")
            continue
        draft, notes = make_draft(upload, job.owner)
        outcome = f"{upload.name}: Draft {draft.accession}, “{draft.title}”."
        job.summary.append(" ".join([outcome, *notes]))
        if len(uploads) == 1:
            job.result_url = reverse("documents:edit", args=[draft.pk])


def make_draft(upload: Upload, indexer: User | None) -> tuple[Document, list[str]]:
    """Return a new draft of a pending file, with what the indexer should know about it."""
    path = attachments.get_pending_path(upload.key)
    record = make_record(path, upload.name)
    holder = find_holder(compute_file_checksum(path))
    draft = Document(
        title=record.title,
        abstract=record.abstract,
        doi=record.doi,
        year=record.year,
        keywords=record.keywords,
    )
    edit = DocumentEdit(authors=record.authors, added_files=[upload], as_draft=True)
    save_document(draft, edit, indexer)

    notes = list(record.warnings)
    for attachment in draft.attachments.all():
        if attachment.state == Attachment.State.WAITING:
            read_file(attachment)
        if attachment.message and attachment.message not in notes:
            notes.append(attachment.message)
    if holder:
        notes.append(f"Document {holder.accession} has the very same file.")
    return draft, notes + check_document(draft)
