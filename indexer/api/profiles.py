"""The API's operations on interest profiles and saved searches."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Query, Status
from pydantic import Field

from catalog.accounts.access import Access, get_signed_in_user, has_access, open_to
from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.thesaurus.models import Vocabulary
from indexer.api.access import AccessRouter
from indexer.api.profile_editing import ProfileChange, WeightedTerm, apply_profile_change
from indexer.api.schemas.base import BaseSchema, Page, Paging, build_api_url, paginate
from sdi import models, queries
from sdi.profiles.weighted_terms import get_hit_level_warning

router = AccessRouter(tags=["Profiles"])


class Profile(BaseSchema):
    id: int
    user: str
    name: str
    hit_level: int
    terms: list[WeightedTerm]
    q: str | None = Field(description="The query, where this is a saved search.")
    paused: bool
    notice_count: int
    warning: str = Field(description="Why it can get no notices, if it cannot.")


class ProfileFilter(Paging):
    user: str = Field("", description="A curator may ask for another person’s.")


class ProfilePage(Page[Profile]): ...


@router.get("/profiles", response=ProfilePage)
@open_to(Access.READER)
def list_profiles(request: HttpRequest, asked: Query[ProfileFilter]) -> dict[str, Any]:
    """Your own profiles and saved searches, by name."""
    user = get_signed_in_user(request)
    profiles = queries.get_managed_profiles(user).filter(owner=_find_owner(user, asked.user))
    return paginate(request, asked, profiles, partial(_serialize_profiles, user))


@router.post("/profiles", response={201: Profile})
@open_to(Access.READER)
@transaction.atomic
def create_profile(request: HttpRequest, response: HttpResponse, given: ProfileChange) -> Any:
    """It is told of the documents that are released or re-indexed from now on."""
    user = get_signed_in_user(request)
    profile = models.Profile(owner=_find_owner(user, given.user))
    apply_profile_change(profile, given)
    response["Location"] = build_api_url(request, f"profiles/{profile.pk}")
    return Status(201, _serialize_profile(user, profile))


@router.get("/profiles/{int:id}", response=Profile)
@open_to(Access.READER)
def get_profile(request: HttpRequest, id: int) -> Profile:
    return _serialize_profile(get_signed_in_user(request), _get_editable_profile(request, id))


@router.patch("/profiles/{int:id}", response=Profile)
@open_to(Access.READER)
@transaction.atomic
def update_profile(request: HttpRequest, id: int, given: ProfileChange) -> Profile:
    """Only the keys that are sent change, and `terms` is replaced whole."""
    profile = _get_editable_profile(request, id)
    if given.user not in ("", profile.owner.username):
        raise Refusal(f"A {profile.kind} cannot pass to another person.")
    apply_profile_change(profile, given)
    return _serialize_profile(get_signed_in_user(request), profile)


@router.delete("/profiles/{int:id}", response={204: None})
@open_to(Access.READER)
def delete_profile(request: HttpRequest, id: int) -> Any:
    """With its notices."""
    _get_editable_profile(request, id).delete()
    return Status(204, None)


def _get_editable_profile(request: HttpRequest, pk: int) -> models.Profile:
    return get_object_or_404(queries.get_managed_profiles(get_signed_in_user(request)), pk=pk)


def _find_owner(user: User, username: str) -> User:
    """Return the person whose profiles are meant: the user, unless a curator names another."""
    if username in ("", user.username):
        return user
    if not has_access(user, Access.CURATOR):
        raise PermissionDenied("Only curators keep profiles for other people.")
    owner = User.objects.filter(username=username).first()
    if owner is None:
        raise Refusal(f"Nobody has the user name {username}.")
    return owner


def _serialize_profile(user: User, profile: models.Profile) -> Profile:
    return next(_serialize_profiles(user, [profile]))


def _serialize_profiles(user: User, profiles: list[models.Profile]) -> Iterator[Profile]:
    slugs = dict(Vocabulary.objects.values_list("pk", "slug"))
    for row in queries.build_profile_rows(profiles, user):
        profile = row.profile
        terms = []
        for interest in row.interests:
            weighted_term = WeightedTerm(
                term=interest.label,
                role=interest.role,
                weight=interest.weight,
                vocabulary=slugs[interest.terms[0].vocabulary_id],
                term_ids=[term.pk for term in interest.terms],
            )
            terms.append(weighted_term)
        if profile.search:
            query = row.query
            warning = profile.fault
        else:
            query = None
            warning = get_hit_level_warning(profile.hit_level, row.interests)
        yield Profile(
            id=profile.pk,
            user=profile.owner.username,
            name=profile.name,
            hit_level=profile.hit_level,
            terms=terms,
            q=query,
            paused=profile.paused,
            notice_count=row.notice_count,
            warning=warning,
        )
