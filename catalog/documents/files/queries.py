"""Reads documents' files and their text. Callers decide which documents a person may see."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from catalog.documents.attachments import Upload
from catalog.documents.files.models import Attachment, TextPiece
from catalog.documents.models import Document
from catalog.formats.files.contents import SOFT_HYPHEN

_PIECES_AT_ONCE = 200
_SAMPLE_LENGTH = 14_000  # Characters.
_EXCERPT_COUNT = 10


class FileText(NamedTuple):
    """A page of a file, or a piece of at most 20,000 characters."""

    document_id: int
    file_key: str
    file_name: str
    page: int | None  # From 1. None if the file has no pages.
    divided_text: str  # With a soft hyphen where a word was divided at the end of a line.

    @property
    def text(self) -> str:
        return self.divided_text.replace(SOFT_HYPHEN, "")


def iterate_file_texts(document_ids: Collection[int]) -> Iterator[FileText]:
    """Yield the text of these documents' files piece by piece, by document and in reading order."""
    pieces = TextPiece.objects.filter(attachment__document__among=document_ids)
    pieces = pieces.order_by("attachment__document", "attachment__position", "pk")
    rows = pieces.values_list(
        "attachment__document", "attachment__key", "attachment__name", "page", "text"
    )
    for row in rows.iterator(_PIECES_AT_ONCE):
        yield FileText(*row)


def get_file_texts(document_ids: Collection[int]) -> dict[int, list[str]]:
    """Return the pieces of text of each of these documents that has any."""
    texts = defaultdict(list)
    for piece in iterate_file_texts(document_ids):
        texts[piece.document_id].append(piece.text)
    return dict(texts)


def get_ids_with_text() -> set[int]:
    """Return the ids of the documents that have a file with text."""
    with_text = Attachment.objects.filter(pk__in=TextPiece.objects.values("attachment"))
    return set(with_text.values_list("document", flat=True))


def get_files_by_document(document_ids: Collection[int]) -> dict[int, list[Upload]]:
    """Return the stored name and the name of each file of these documents, in order."""
    files: dict[int, list[Upload]] = {pk: [] for pk in document_ids}
    attached = Attachment.objects.filter(document__among=files)
    for pk, key, name in attached.values_list("document", "key", "name"):
        files[pk].append(Upload(key, name))
    return files


def get_files(document_id: int | None) -> list[Upload]:
    """Return a document's files. One that has not been saved has none."""
    if document_id is None:
        return []
    return get_files_by_document([document_id])[document_id]


def find_holder(checksum: str) -> Document | None:
    """Return a document that has a file with this SHA-256 checksum."""
    documents = Document.objects.exclude(status=Document.Status.HELD)
    return documents.filter(attachments__checksum=checksum).first()


def get_text_sample(document_id: int, length: int = _SAMPLE_LENGTH) -> str:
    """Return the text of a document's files or, if it is longer, its opening and even excerpts."""
    text = "\n".join(piece.text for piece in iterate_file_texts([document_id]))
    if len(text) <= length:
        return text
    opening_length = length // 2
    excerpt_length = opening_length // _EXCERPT_COUNT
    step = (len(text) - opening_length) // _EXCERPT_COUNT
    excerpts = [text[:opening_length].rpartition(" ")[0]]
    for end in range(opening_length + step, len(text) + 1, step):
        whole_words = text[end - excerpt_length : end].split(" ")[1:-1]
        excerpts.append(" ".join(whole_words) or text[end - excerpt_length : end])
    return "\n".join(excerpts)
