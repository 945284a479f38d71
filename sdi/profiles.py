"""Saving a profile. The form, the import and the sample library all write through here."""

from collections.abc import Iterable

from django.db import transaction
from django.utils import timezone

from catalog import words
from catalog.errors import Refusal
from sdi.interests import Interest, checked
from sdi.models import MAX_HIT_LEVEL, MAX_NAME_LENGTH, Profile, ProfileTerm


@transaction.atomic
def save_profile(profile: Profile, interests: Iterable[Interest]) -> Profile:
    """Store a new or changed profile with exactly these terms. Its notices stay."""
    check_name(profile)
    if not 1 <= profile.hit_level <= MAX_HIT_LEVEL:
        raise Refusal(f"The hit level is {profile.hit_level}. Give one from 1 to {MAX_HIT_LEVEL}.")
    lines = checked(interests)
    profile.save()
    profile.terms.all().delete()
    ProfileTerm.objects.bulk_create(
        ProfileTerm(profile=profile, line=line, term=term, role=each.role, weight=each.weight)
        for line, each in enumerate(lines, 1)
        for term in each.terms
    )
    return profile


def check_name(profile: Profile) -> None:
    """Notices go by this name, so a person's profiles and saved searches all differ in it."""
    profile.name = words.tidy(profile.name)
    if not 1 <= len(profile.name) <= MAX_NAME_LENGTH:
        raise Refusal(f"A profile needs a name of up to {MAX_NAME_LENGTH} characters.")
    namesakes = Profile.objects.filter(owner=profile.owner, name=profile.name)
    if other := namesakes.exclude(pk=profile.pk).first():
        raise Refusal(f"There is already a {other.kind} named “{other}”. Choose another name.")


def set_paused(profile: Profile, paused: bool) -> None:
    """Resuming starts afresh: what was released meanwhile makes no notice."""
    if profile.paused and not paused:
        profile.resumed = timezone.now()
    profile.paused = paused
    profile.save(update_fields=["paused", "resumed"])
