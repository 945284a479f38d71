"""Reads the text of attached files and stores it: in the worker, or at once for a command."""

import hashlib
import time
from collections.abc import Iterable
from pathlib import Path

from django.db import transaction
from django.db.models import QuerySet
from django_tasks import task

from catalog.documents import attachments
from catalog.documents.files.models import Attachment, TextPiece
from catalog.documents.models import Document
from catalog.documents.signals import file_texts_changed
from catalog.formats.files import ocr
from catalog.formats.files.contents import FileContents, Outcome
from catalog.formats.files.extraction import extract_text

MISSING = "The stored file is missing or cannot be opened, so its text was not read."
_READ_FIELDS = ["state", "message", "kind", "page_count", "checksum", "text_checksum"]
_SECONDS_PER_ROUND = 10


def get_unread_files() -> QuerySet[Attachment]:
    """Return the files that wait, and the scans if Tesseract is there to read them."""
    states = [Attachment.State.WAITING]
    if ocr.find_tesseract():
        states.append(Attachment.State.SCAN)
    unread = Attachment.objects.filter(state__in=states)
    return unread.exclude(document__status=Document.Status.HELD).order_by("-state", "pk")


def queue_reading() -> None:
    """Have the worker read the files that wait, once the current transaction has ended."""
    transaction.on_commit(read_waiting_files.enqueue)


# The queue stores this function's dotted path, so it stays where it is.
@task(priority=-10)
def read_waiting_files() -> None:
    """Read for a while, and then let other jobs go first."""
    read_for_a_while()
    if get_unread_files().filter(state=Attachment.State.WAITING).exists():
        queue_reading()


def read_for_a_while() -> None:
    """Read unread files until a few seconds have passed. Two workers may do so at once."""
    deadline = time.monotonic() + _SECONDS_PER_ROUND
    for pk in list(get_unread_files().values_list("pk", flat=True)):
        if attachment := get_unread_files().filter(pk=pk).first():
            read_file(attachment)
        if time.monotonic() > deadline:
            break


def read_file(attachment: Attachment, with_ocr: bool = True) -> None:
    """Read a file and store its text, or the reason why it has none."""
    path = attachments.get_path(attachment.key)
    try:
        attachment.checksum = compute_file_checksum(path)
    except OSError:
        if attachment.pieces.exists():  # Its text may be all that is left of it.
            _keep_text(attachment)
        else:
            _store_contents(attachment, FileContents(outcome=Outcome.DAMAGED, message=MISSING))
        return
    _store_contents(attachment, extract_text(path, with_ocr))


def copy_reading(attachment: Attachment) -> bool:
    """Take over the text from another document that has the same stored file, if it was read."""
    read = Attachment.objects.filter(key=attachment.key).exclude(state=Attachment.State.WAITING)
    source = read.first()
    if source is None:
        return False
    for name in _READ_FIELDS:
        setattr(attachment, name, getattr(source, name))
    attachment.save(update_fields=_READ_FIELDS)
    _store_pieces(attachment, source.pieces.values_list("page", "text"))
    return True


def compute_file_checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def compute_text_checksum(pieces: Iterable[tuple[int | None, str]]) -> str:
    """Return a checksum of pairs of page and text, by which `verify` notices lost text."""
    checksum = hashlib.sha256()
    for page, text in pieces:
        checksum.update(f"{page}\0{text}\0".encode())
    return checksum.hexdigest()


def _keep_text(attachment: Attachment) -> None:
    attachment.state = Attachment.State.PARTLY_READ
    attachment.message = "The stored file is missing. What was read of it before is still searched."
    Attachment.objects.filter(pk=attachment.pk).update(
        state=attachment.state, message=attachment.message
    )


@transaction.atomic
def _store_contents(attachment: Attachment, contents: FileContents) -> None:
    if not Attachment.objects.filter(pk=attachment.pk, key=attachment.key).exists():
        return  # It was taken off while it was read.
    attachment.state = contents.outcome.value
    attachment.message = contents.message
    attachment.kind = contents.kind
    attachment.page_count = contents.page_count
    attachment.text_checksum = compute_text_checksum(contents.pieces)
    attachment.save(update_fields=_READ_FIELDS)
    _store_pieces(attachment, contents.pieces)
    file_texts_changed.send(Document, document_ids=[attachment.document_id])


def _store_pieces(attachment: Attachment, pieces: Iterable[tuple[int | None, str]]) -> None:
    attachment.pieces.all().delete()
    rows = [TextPiece(attachment=attachment, page=page, text=text) for page, text in pieces]
    TextPiece.objects.bulk_create(rows, batch_size=200)
