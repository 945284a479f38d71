"""The API's operations on a document's files."""

from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import register_converter
from django.urls.converters import PathConverter, StringConverter
from ninja import File, Query, Status, UploadedFile
from pydantic import Field

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.documents import attachments
from catalog.documents.duplicates.queries import get_by_any_accession
from catalog.documents.files.editing import change_files
from catalog.documents.files.views import serve_file
from catalog.documents.history.revisions import record_revision
from catalog.documents.models import Attachment, TextPiece
from catalog.documents.visibility import editable_documents, openable_documents
from catalog.formats.files.contents import SOFT_HYPHEN
from indexer.api.access import AccessRouter
from indexer.api.errors import Fault, InvalidInput
from indexer.api.schemas.base import BaseSchema, Page, Paging, build_api_url, paginate

router = AccessRouter(tags=["Documents"])

FILES = "/documents/{path:accession}/files"
FILE_LIST = "/documents/{file_owner:accession}/files"


class FileKeyConverter(StringConverter):
    """Matches only a stored file's name, since an accession number may hold "/files/" too."""

    regex = "[0-9a-f]{32}"


class FileOwnerConverter(PathConverter):
    """Leaves the address to a document whose own accession number ends in "/files"."""

    def to_python(self, value: str) -> str:
        if editable_documents().filter(accession=f"{value}/files").exists():
            raise ValueError(value)
        return value


register_converter(FileKeyConverter, "file_key")
register_converter(FileOwnerConverter, "file_owner")


class AttachedFile(BaseSchema):
    key: str
    name: str
    size: int | None = Field(description="In bytes. Null if the stored file is missing.")
    page_count: int | None
    sha256: str = Field(description="Empty until the file has been read.")
    state: str = Field(description=f"Of its text: {', '.join(Attachment.State.values)}.")
    message: str = Field(description="Says why any of its text cannot be searched.")
    url: str


class FileText(BaseSchema):
    page: int | None = Field(description="From 1. Null if the file has no pages.")
    text: str


class AttachedFilePage(Page[AttachedFile]): ...


class FileTextPage(Page[FileText]): ...


@router.get(FILE_LIST, response=AttachedFilePage)
@open_to(Access.VISITOR)
def list_files(request: HttpRequest, accession: str, paging: Query[Paging]) -> dict[str, Any]:
    """In the order in which they were attached."""
    document = get_by_any_accession(openable_documents(request.user), accession)
    files = document.attachments.all()
    return paginate(request, paging, files, lambda page: [_serialize(request, one) for one in page])


@router.post(FILE_LIST, response={201: AttachedFile})
@open_to(Access.INDEXER)
def upload_file(
    request: HttpRequest, response: HttpResponse, accession: str, file: File[UploadedFile]
) -> Any:
    """One file, in the multipart field `file`. The worker reads its text. History records it."""
    get_object_or_404(editable_documents(), accession=accession)
    if sum(len(files) for _, files in request.FILES.lists()) > 1:
        raise InvalidInput([Fault(field="file", message="Send one file at a time.")])
    if not file.size:
        raise InvalidInput([Fault(field="file", message="The file is empty.")])
    upload = attachments.store_pending(file)  # Before the transaction, which holds up others.
    with transaction.atomic():
        document = get_object_or_404(editable_documents(), accession=accession)
        with record_revision([document.pk], get_signed_in_user(request), "Edited"):
            change_files(document, added=[upload])
    attached = _serialize(request, document.attachments.get(key=upload.key))
    response["Location"] = attached.url
    return Status(201, attached)


@router.get(FILES + "/{file_key:key}/text", response=FileTextPage)
@open_to(Access.VISITOR)
def list_file_text(
    request: HttpRequest, accession: str, key: str, paging: Query[Paging]
) -> dict[str, Any]:
    """Page by page. A long page, or a file that has no pages, comes in several pieces."""
    pieces = _get_attachment(request, accession, key).pieces.all()
    return paginate(request, paging, pieces, lambda page: map(_serialize_text, page))


@router.get(FILES + "/{file_key:key}")
@open_to(Access.VISITOR)
def download_file(request: HttpRequest, accession: str, key: str) -> HttpResponseBase:
    attachment = _get_attachment(request, accession, key)
    return serve_file(attachment.key, attachment.name)


@router.delete(FILES + "/{file_key:key}", response={204: None})
@open_to(Access.INDEXER)
@transaction.atomic
def remove_file(request: HttpRequest, accession: str, key: str) -> Any:
    """History records it, and can bring the file back until the document is deleted."""
    document = get_object_or_404(editable_documents(), accession=accession)
    attachment = get_object_or_404(document.attachments, key=key)
    with record_revision([document.pk], get_signed_in_user(request), "Edited"):
        change_files(document, removed_keys=[attachment.key])
    return Status(204, None)


def _get_attachment(request: HttpRequest, accession: str, key: str) -> Attachment:
    document = get_by_any_accession(openable_documents(request.user), accession)
    return get_object_or_404(document.attachments, key=key)


def _serialize(request: HttpRequest, attachment: Attachment) -> AttachedFile:
    address = f"documents/{attachment.document.accession}/files/{attachment.key}"
    return AttachedFile(
        key=attachment.key,
        name=attachment.name,
        size=attachment.size,
        page_count=attachment.page_count,
        sha256=attachment.checksum,
        state=attachment.state,
        message=attachment.note,
        url=build_api_url(request, address),
    )


def _serialize_text(piece: TextPiece) -> FileText:
    return FileText(page=piece.page, text=piece.text.replace(SOFT_HYPHEN, ""))
