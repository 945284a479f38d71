"""Attaches the files that imported records carry, and reads them."""

from collections.abc import Iterable, Iterator, Mapping

from django.core.files.uploadedfile import UploadedFile

from catalog.documents import attachments
from catalog.documents.files.editing import change_files
from catalog.documents.files.reading import read_file
from catalog.documents.models import Attachment, Document
from catalog.formats.documents.record import DocumentRecord
from catalog.formats.documents.single_file import RecordWithFile


def attach_carried_files(records: Mapping[int, DocumentRecord]) -> None:
    """Attach to each document, by its id, the file that its record carries, if any."""
    for pk, record in records.items():
        if isinstance(record, RecordWithFile):
            with record.file.path.open("rb") as content:
                upload = attachments.store_pending(UploadedFile(content, record.file.name))
            change_files(Document.objects.get(pk=pk), [upload])


def read_carried_files(records: Iterable[tuple[int | None, DocumentRecord]]) -> Iterator[str]:
    """Read the files that were attached, and yield what people have not been told of them yet."""
    for pk, record in records:
        if not pk or not isinstance(record, RecordWithFile):
            continue
        for attachment in Attachment.objects.filter(document=pk, state=Attachment.State.WAITING):
            read_file(attachment)
            if attachment.message and attachment.message not in record.warnings:
                yield f"{attachment.name}: {attachment.message}"
