"""The API's operations on documents."""

from datetime import date, datetime
from functools import partial
from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from ninja import Query, Status
from pydantic import Field

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.documents import models
from catalog.documents.duplicates.pairs import check_document
from catalog.documents.duplicates.queries import get_by_any_accession
from catalog.documents.editing.records import delete_documents
from catalog.documents.history.states import describe_amendment
from catalog.documents.views import record
from catalog.documents.visibility import editable_documents, openable_documents, visible_documents
from indexer.api.access import AccessRouter
from indexer.api.document_editing import apply_change
from indexer.api.errors import Conflict, Failure
from indexer.api.schemas.base import BaseSchema, Page, Paging, build_api_url, paginate
from indexer.api.schemas.documents import Document, DocumentChange, serialize_documents

router = AccessRouter(tags=["Documents"])

ONE = "/documents/{path:accession}"  # An accession number may hold a slash.


class DocumentFilter(Paging):
    since: date | None = Field(None, description="Accessioned on this day or later.")
    draft: bool = Field(False, description="The drafts instead, which only indexers see.")


class Revision(BaseSchema):
    made_at: datetime
    user: str | None
    description: str
    changes: list[str]
    undone: bool


class DocumentPage(Page[Document]): ...


class RevisionPage(Page[Revision]): ...


@router.get("/documents", response=DocumentPage)
@open_to(Access.VISITOR)
def list_documents(request: HttpRequest, asked: Query[DocumentFilter]) -> dict[str, Any]:
    """In accession order."""
    documents = visible_documents(request.user)
    if asked.draft:
        documents = openable_documents(request.user).filter(status=models.Document.Status.DRAFT)
    if asked.since:
        documents = documents.filter(accessioned__gte=asked.since)
    return paginate(
        request, asked, documents.defer("abstract", "extra"), partial(serialize_documents, request)
    )


@router.post("/documents", response={201: Document})
@open_to(Access.INDEXER)
@transaction.atomic
def create_document(request: HttpRequest, response: HttpResponse, given: DocumentChange) -> Any:
    """Checked as the indexing form checks it. Synonyms are exchanged."""
    document = models.Document()
    apply_change(document, given, get_signed_in_user(request))
    response["Location"] = build_api_url(request, f"documents/{document.accession}")
    return Status(201, _serialize_saved(request, document))


@router.get(f"{ONE}/history", response=RevisionPage)
@open_to(Access.INDEXER)
def list_revisions(request: HttpRequest, accession: str, paging: Query[Paging]) -> dict[str, Any]:
    """The latest first."""
    document = get_by_any_accession(editable_documents(), accession)
    amendments = document.amendments.select_related("revision__actor")
    return paginate(request, paging, amendments, lambda page: map(_serialize_revision, page))


@router.get(f"{ONE}/file")
@open_to(Access.VISITOR)
def download_attachment(request: HttpRequest, accession: str) -> HttpResponseBase:
    document = get_by_any_accession(openable_documents(request.user), accession)
    return record.attachment(request, document.pk)


@router.get(ONE, response=Document)
@open_to(Access.VISITOR)
def get_document(request: HttpRequest, accession: str) -> Document:
    document = get_by_any_accession(openable_documents(request.user), accession)
    return _serialize_one(request, document)


@router.patch(ONE, response={200: Document, 409: Failure})
@open_to(Access.INDEXER)
@transaction.atomic
def update_document(request: HttpRequest, accession: str, given: DocumentChange) -> Document:
    """Only the keys that are sent change, and a list is replaced whole. History records it."""
    document = get_object_or_404(editable_documents(), accession=accession)
    if given.version and given.version != _serialize_one(request, document).version:
        raise Conflict(f"Document {accession} has changed since you read it. Read it again.")
    apply_change(document, given, get_signed_in_user(request))
    return _serialize_saved(request, document)


@router.delete(ONE, response={204: None})
@open_to(Access.INDEXER)
def delete_document(request: HttpRequest, accession: str) -> Any:
    """For good, with its history, its notices and its file."""
    document = get_object_or_404(editable_documents(), accession=accession)
    delete_documents(models.Document.objects.filter(pk=document.pk))
    return Status(204, None)


def _serialize_one(request: HttpRequest, document: models.Document) -> Document:
    return next(serialize_documents(request, [document]))


def _serialize_saved(request: HttpRequest, document: models.Document) -> Document:
    serialized = _serialize_one(request, document)
    serialized.warnings = check_document(document)
    return serialized


def _serialize_revision(amendment: models.Amendment) -> Revision:
    revision = amendment.revision
    return Revision(
        made_at=revision.made_at,
        user=revision.actor.username if revision.actor else None,
        description=revision.description,
        changes=describe_amendment(amendment),
        undone=revision.undone,
    )
