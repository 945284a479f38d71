"""Reading profiles and notices."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from django.contrib.auth.models import AnonymousUser
from django.db.models import Count, Exists, OuterRef, QuerySet
from django.http import QueryDict

from catalog.accounts.models import User
from catalog.documents.models import Document
from catalog.documents.queries import released_documents, visible_documents
from catalog.search.filters import ResultFilter
from sdi.interests import Interest, interests_in
from sdi.models import Notice, Profile, ProfileQuerySet, ProfileTerm


class ProfileRow(NamedTuple):
    """A profile or saved search, as a list shows it."""

    profile: Profile
    interests: list[Interest]
    notice_count: int

    @property
    def query(self) -> str:
        return QueryDict(self.profile.search).get("q", "")

    @property
    def filter_count(self) -> int:
        given = QueryDict(self.profile.search)
        return sum(len(given.getlist(name)) for name in ResultFilter.base_filters)


def documents_due(by: datetime) -> QuerySet[Document]:
    """Released or re-indexed, and not yet distributed. Ordered so as to use the index."""
    return released_documents().filter(alerts_due__lte=by).order_by("alerts_due", "pk")


def interests_by_profile(profile_ids: Iterable[int]) -> dict[int, list[Interest]]:
    rows: dict[int, list[ProfileTerm]] = {pk: [] for pk in profile_ids}
    for row in ProfileTerm.objects.filter(profile__among=rows).select_related("term"):
        rows[row.profile_id].append(row)
    return {pk: interests_in(own) for pk, own in rows.items()}


def profiles_kept_by(user: User) -> ProfileQuerySet:
    """The profiles and saved searches that a person may see and change: a curator keeps all."""
    profiles = Profile.objects.all().select_related("owner")
    return profiles if user.is_curator else profiles.filter(owner=user)


def notices_for(user: User) -> QuerySet[Notice]:
    """A person's own, newest first."""
    return notices_kept_by(user).filter(profile__owner=user)


def notices_kept_by(user: User) -> QuerySet[Notice]:
    """Of `profiles_kept_by`. A notice is out of sight for as long as its document is."""
    notices = Notice.objects.filter(Exists(visible_documents(user).filter(pk=OuterRef("document"))))
    return notices if user.is_curator else notices.filter(profile__owner=user)


def failing_alerts(user: User) -> ProfileQuerySet:
    return Profile.objects.served().filter(owner=user).exclude(fault="")


def unread_count(user: User | AnonymousUser) -> int:
    return notices_for(user).filter(read_at=None).count() if user.is_authenticated else 0


def profile_rows(profiles: Iterable[Profile], user: User) -> list[ProfileRow]:
    listed = {profile.pk: profile for profile in profiles}
    interests = interests_by_profile(listed)
    notices = notices_kept_by(user).filter(profile__among=listed).order_by()
    counts = dict(notices.values_list("profile").annotate(Count("pk")))
    return [ProfileRow(each, interests[pk], counts.get(pk, 0)) for pk, each in listed.items()]
