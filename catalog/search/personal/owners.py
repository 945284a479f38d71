"""Whose history and list a request reads and writes."""

import secrets
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils import timezone

from catalog.search.personal.models import ListedDocument, PastSearch

Owner = dict[str, Any]  # The fields that mark a row as this person's.

_SESSION_KEY = "visitor_key"
_NOBODY = "-"


def get_owner(request: HttpRequest) -> Owner:
    if request.user.is_authenticated:
        return {"user": request.user}
    return {"visitor_key": request.session.get(_SESSION_KEY, _NOBODY)}


def get_or_create_owner(request: HttpRequest) -> Owner:
    """Return the owner for new rows. A visitor is given a key the first time."""
    if not request.user.is_authenticated and _SESSION_KEY not in request.session:
        request.session[_SESSION_KEY] = secrets.token_hex(16)
        _delete_expired_rows()
    return get_owner(request)


def on_signing_in(request: HttpRequest | None, user: Any, **_: Any) -> None:
    """Give a visitor's list to their account. The history goes, since its numbers would clash."""
    if request is not None and (key := request.session.pop(_SESSION_KEY, None)):
        ListedDocument.objects.filter(visitor_key=key).update(user=user, visitor_key="")
        PastSearch.objects.filter(visitor_key=key).delete()


def _delete_expired_rows() -> None:
    oldest = timezone.now() - timedelta(seconds=settings.SESSION_COOKIE_AGE)
    for model in (PastSearch, ListedDocument):
        model.objects.filter(user=None, created__lt=oldest).delete()
