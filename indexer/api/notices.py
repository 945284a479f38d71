"""The API's operations on notices: the documents that a profile has matched."""

from datetime import datetime
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Query
from pydantic import Field

from catalog.accounts.access import Access, get_signed_in_user, open_to
from indexer.api.access import AccessRouter
from indexer.api.schemas.base import BaseSchema, Page, Paging, RequestSchema, paginate
from sdi import models, notice_state, queries
from sdi.scoring.explanations import serialize_notice

router = AccessRouter(tags=["Notices"])


class LinkHit(BaseSchema):
    link: str | None = Field(description="Null for a document with no links.")
    score: int | None = Field(description="Null for a saved search.")
    terms: list[str]


class Notice(BaseSchema):
    id: int
    user: str
    profile: str
    profile_id: int
    accession: str
    title: str
    retracted: bool = False
    links: list[LinkHit]
    created: datetime
    read: bool
    useful: bool | None


class NoticeFilter(Paging):
    profile_id: int | None = Field(None, description="A curator may name anyone’s profile.")
    unread: bool = False


class NoticeChange(RequestSchema):
    read: bool = False
    useful: bool | None = Field(None, description="Null takes a verdict back.")


class NoticePage(Page[Notice]): ...


@router.get("/notices", response=NoticePage)
@open_to(Access.READER)
def list_notices(request: HttpRequest, asked: Query[NoticeFilter]) -> dict[str, Any]:
    """Your own, the newest first. Listing them does not mark them as read."""
    user = get_signed_in_user(request)
    notices = queries.get_own_notices(user)
    if asked.profile_id is not None:
        profile = get_object_or_404(queries.get_managed_profiles(user), pk=asked.profile_id)
        notices = queries.get_managed_notices(user).filter(profile=profile)
    if asked.unread:
        notices = notices.filter(read_at=None)
    notices = notices.select_related("profile__owner", "document")
    return paginate(request, asked, notices, lambda page: map(_serialize_notice, page))


@router.patch("/notices/{int:id}", response=Notice)
@open_to(Access.READER)
def update_notice(request: HttpRequest, id: int, given: NoticeChange) -> Notice:
    """Mark it as read or unread, or as useful or not. Only the keys that are sent change."""
    user = get_signed_in_user(request)
    notices = queries.get_managed_notices(user).filter(pk=id)
    is_own = get_object_or_404(notices).profile.owner == user
    if "read" in given.model_fields_set:
        if not is_own:
            raise PermissionDenied("Only its owner marks a notice as read or unread.")
        if given.read:
            notice_state.mark_read(notices)
        else:
            notice_state.mark_unread(notices)
    if "useful" in given.model_fields_set:
        notice_state.rate_notices(notices, given.useful)
    return _serialize_notice(get_object_or_404(notices))


def _serialize_notice(notice: models.Notice) -> Notice:
    return Notice(
        **serialize_notice(notice),
        id=notice.pk,
        profile_id=notice.profile_id,
        title=notice.document.title,
        created=notice.created,
        read=notice.read_at is not None,
        useful=notice.useful,
    )
