"""Marking notices as read or unread, and as useful or not."""

from django.db.models import QuerySet
from django.utils import timezone

from sdi.models import Notice


def mark_read(notices: QuerySet[Notice]) -> int:
    return notices.filter(read_at=None).update(read_at=timezone.now())


def mark_unread(notices: QuerySet[Notice]) -> int:
    return notices.update(read_at=None)


def judge(notices: QuerySet[Notice], useful: bool | None) -> int:
    """None takes a verdict back."""
    return notices.update(useful=useful)
