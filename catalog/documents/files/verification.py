"""Checks documents' files and their stored text, and reads again what is wrong."""

from collections.abc import Iterator

from catalog.documents import attachments
from catalog.documents.attachments import Upload
from catalog.documents.files import reading
from catalog.documents.files.editing import set_files
from catalog.documents.files.queries import get_files, get_files_by_document
from catalog.documents.models import Attachment, Document


def find_differences() -> Iterator[str]:
    """Yield a message for each file that is missing or altered, or whose text is not as read."""
    for document in _find_documents_out_of_step():
        yield f"The list of files of document {document.accession} is out of date."
    for attachment in Attachment.objects.select_related("document").iterator():
        subject = f"file “{attachment.name}” of document {attachment.document.accession}"
        path = attachments.get_path(attachment.key)
        if not path.is_file():
            yield f"The {subject} is missing. A backup may have it."
        elif attachment.checksum and attachment.checksum != reading.compute_file_checksum(path):
            yield f"The {subject} has been altered on the disk. A backup may have it whole."
        if _has_wrong_text(attachment):
            yield f"The stored text of the {subject} is not what was read."


def rebuild() -> None:
    """Read the files that wait, or whose text is wrong. Scans are left to the worker."""
    for document in _find_documents_out_of_step():
        files = get_files(document.pk)
        if document.attachment:
            files.insert(0, Upload(document.attachment, document.attachment_name))
        set_files(document, files)
    for attachment in Attachment.objects.all():
        is_due = attachment.state == Attachment.State.WAITING
        if is_due or attachment.message == reading.MISSING or _has_wrong_text(attachment):
            reading.read_file(attachment, with_ocr=False)


def _find_documents_out_of_step() -> list[Document]:
    """Return the documents whose `attachment` is not their first file, as after a bulk write."""
    first_keys = dict(Document.objects.exclude(attachment="").values_list("pk", "attachment"))
    document_ids = {*first_keys, *Attachment.objects.values_list("document", flat=True)}
    wrong_ids = []
    for pk, files in get_files_by_document(document_ids).items():
        if not files or files[0].key != first_keys.get(pk):
            wrong_ids.append(pk)
    return list(Document.objects.filter(pk__among=wrong_ids))


def _has_wrong_text(attachment: Attachment) -> bool:
    if attachment.state == Attachment.State.WAITING:
        return False
    pieces = attachment.pieces.values_list("page", "text")
    return reading.compute_text_checksum(pieces.iterator(200)) != attachment.text_checksum
