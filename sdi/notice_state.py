"""Marking notices as read or unread, and as useful or not."""

from django.db.models import QuerySet
from django.utils import timezone

from sdi.models import Notice


def mark_read(notices: QuerySet[Notice]) -> int:
    return notices.filter(read_at=None).update(read_at=timezone.now())


def mark_unread(notices: QuerySet[Notice]) -> int:
    return notices.update(read_at=None)


def rate_notices(notices: QuerySet[Notice], useful: bool | None) -> int:
    """Mark the notices as useful or not. None clears the rating."""
    return notices.update(useful=useful)
