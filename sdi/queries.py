"""Reading profiles and notices."""

from collections.abc import Iterable
from datetime import datetime

from django.contrib.auth.models import AnonymousUser
from django.db.models import Count, Exists, OuterRef, QuerySet

from catalog.accounts.models import User
from catalog.documents.models import Document
from catalog.documents.queries import released_documents, visible_documents
from sdi.interests import Interest, interests_in
from sdi.models import Notice, ProfileTerm


def documents_due(by: datetime) -> QuerySet[Document]:
    """Released or re-indexed, and not yet distributed. Ordered so as to use the index."""
    return released_documents().filter(alerts_due__lte=by).order_by("alerts_due", "pk")


def interests_by_profile(profile_ids: Iterable[int]) -> dict[int, list[Interest]]:
    rows: dict[int, list[ProfileTerm]] = {pk: [] for pk in profile_ids}
    for row in ProfileTerm.objects.filter(profile__among=rows).select_related("term"):
        rows[row.profile_id].append(row)
    return {pk: interests_in(own) for pk, own in rows.items()}


def notices_for(user: User) -> QuerySet[Notice]:
    """Newest first. A notice is out of sight for as long as its document is."""
    is_visible = Exists(visible_documents(user).filter(pk=OuterRef("document")))
    return Notice.objects.filter(is_visible, profile__owner=user)


def unread_count(user: User | AnonymousUser) -> int:
    return notices_for(user).filter(read_at=None).count() if user.is_authenticated else 0


def notice_counts(user: User) -> dict[int, int]:
    """By profile."""
    return dict(notices_for(user).order_by().values_list("profile").annotate(Count("pk")))
