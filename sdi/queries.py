"""Reading profiles and notices."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from django.contrib.auth.models import AnonymousUser
from django.db.models import Count, Exists, OuterRef, QuerySet
from django.http import QueryDict

from catalog.accounts.models import User
from catalog.documents.models import Document
from catalog.documents.visibility import released_documents, visible_documents
from catalog.formats.documents.columns import get_own_slug
from catalog.search.filters import ResultFilter
from sdi.models import Notice, Profile, ProfileQuerySet, ProfileTerm
from sdi.profiles.weighted_terms import WeightedTerm, build_weighted_terms


class ProfileRow(NamedTuple):
    """A profile or saved search, as a list shows it."""

    profile: Profile
    interests: list[WeightedTerm]
    notice_count: int

    @property
    def query(self) -> str:
        return QueryDict(self.profile.search).get("q", "")

    @property
    def filter_count(self) -> int:
        parameters = QueryDict(self.profile.search)
        names = [*ResultFilter.base_filters, *filter(get_own_slug, parameters)]
        return sum(len(parameters.getlist(name)) for name in names)


def get_due_documents(by: datetime) -> QuerySet[Document]:
    """Return the documents released or re-indexed by this time, and not yet distributed."""
    # In this order the database uses the index on `alerts_due`.
    return released_documents().filter(alerts_due__lte=by).order_by("alerts_due", "pk")


def get_weighted_terms(profile_ids: Iterable[int]) -> dict[int, list[WeightedTerm]]:
    """Return the weighted terms of profile of these profiles, by profile id."""
    rows: dict[int, list[ProfileTerm]] = {pk: [] for pk in profile_ids}
    for row in ProfileTerm.objects.filter(profile__among=rows).select_related("term"):
        rows[row.profile_id].append(row)
    return {pk: build_weighted_terms(profile_rows) for pk, profile_rows in rows.items()}


def get_managed_profiles(user: User) -> ProfileQuerySet:
    """Return the profiles and saved searches that a person may change: for a curator, all."""
    profiles = Profile.objects.all().select_related("owner")
    if user.is_curator:
        return profiles
    return profiles.filter(owner=user)


def get_own_notices(user: User) -> QuerySet[Notice]:
    """Return a person's own notices, newest first."""
    return get_managed_notices(user).filter(profile__owner=user)


def get_managed_notices(user: User) -> QuerySet[Notice]:
    """Return the notices of the person's managed profiles, except of documents hidden from them."""
    visible_document = visible_documents(user).filter(pk=OuterRef("document"))
    notices = Notice.objects.filter(Exists(visible_document))
    if user.is_curator:
        return notices
    return notices.filter(profile__owner=user)


def get_failing_alerts(user: User) -> ProfileQuerySet:
    return Profile.objects.served().filter(owner=user).exclude(fault="")


def count_unread_notices(user: User | AnonymousUser) -> int:
    if not user.is_authenticated:
        return 0
    return get_own_notices(user).filter(read_at=None).count()


def build_profile_rows(profiles: Iterable[Profile], user: User) -> list[ProfileRow]:
    profiles_by_id = {profile.pk: profile for profile in profiles}
    weighted_terms = get_weighted_terms(profiles_by_id)
    notices = get_managed_notices(user).filter(profile__among=profiles_by_id).order_by()
    counts = dict(notices.values_list("profile").annotate(Count("pk")))
    return [
        ProfileRow(profile, weighted_terms[pk], counts.get(pk, 0))
        for pk, profile in profiles_by_id.items()
    ]
