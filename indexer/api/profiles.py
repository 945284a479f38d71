from collections.abc import Iterator
from functools import partial
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Query, Status
from pydantic import Field

from catalog.accounts.access import Access, may, open_to, signed_in
from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.thesaurus.models import Vocabulary
from indexer.api.gate import GatedRouter
from indexer.api.profile_entry import ProfileChange, WeightedTerm, enter
from indexer.api.shapes import Page, Paging, Shape, address_of, paged
from sdi import models, queries
from sdi.interests import out_of_reach

router = GatedRouter(tags=["Profiles"])


class Profile(Shape):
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
    user = signed_in(request)
    profiles = queries.profiles_kept_by(user).filter(owner=_person(user, asked.user))
    return paged(request, asked, profiles, partial(_shown, user))


@router.post("/profiles", response={201: Profile})
@open_to(Access.READER)
@transaction.atomic
def create_profile(request: HttpRequest, response: HttpResponse, given: ProfileChange) -> Any:
    """It is told of the documents that are released or re-indexed from now on."""
    user = signed_in(request)
    profile = models.Profile(owner=_person(user, given.user))
    enter(profile, given)
    response["Location"] = address_of(request, f"profiles/{profile.pk}")
    return Status(201, next(_shown(user, [profile])))


@router.get("/profiles/{int:id}", response=Profile)
@open_to(Access.READER)
def get_profile(request: HttpRequest, id: int) -> Profile:
    return next(_shown(signed_in(request), [_kept(request, id)]))


@router.patch("/profiles/{int:id}", response=Profile)
@open_to(Access.READER)
@transaction.atomic
def update_profile(request: HttpRequest, id: int, given: ProfileChange) -> Profile:
    """Only the keys that are sent change, and `terms` is replaced whole."""
    profile = _kept(request, id)
    if given.user not in ("", profile.owner.username):
        raise Refusal(f"A {profile.kind} cannot pass to another person.")
    enter(profile, given)
    return next(_shown(signed_in(request), [profile]))


@router.delete("/profiles/{int:id}", response={204: None})
@open_to(Access.READER)
def delete_profile(request: HttpRequest, id: int) -> Any:
    """With its notices."""
    _kept(request, id).delete()
    return Status(204, None)


def _kept(request: HttpRequest, pk: int) -> models.Profile:
    return get_object_or_404(queries.profiles_kept_by(signed_in(request)), pk=pk)


def _person(keeper: User, username: str) -> User:
    if username in ("", keeper.username):
        return keeper
    if not may(keeper, Access.CURATOR):
        raise PermissionDenied("Only curators keep profiles for other people.")
    if person := User.objects.filter(username=username).first():
        return person
    raise Refusal(f"Nobody has the user name {username}.")


def _shown(user: User, profiles: list[models.Profile]) -> Iterator[Profile]:
    slugs = dict(Vocabulary.objects.values_list("pk", "slug"))
    for row in queries.profile_rows(profiles, user):
        profile = row.profile
        yield Profile(
            id=profile.pk,
            user=profile.owner.username,
            name=profile.name,
            hit_level=profile.hit_level,
            terms=[
                WeightedTerm(
                    term=each.label,
                    role=each.role,
                    weight=each.weight,
                    vocabulary=slugs[each.terms[0].vocabulary_id],
                    term_ids=[term.pk for term in each.terms],
                )
                for each in row.interests
            ],
            q=row.query if profile.search else None,
            paused=profile.paused,
            notice_count=row.notice_count,
            warning=(
                profile.fault if profile.search else out_of_reach(profile.hit_level, row.interests)
            ),
        )
