"""Saving a profile. The form, the import and the sample library all write through here."""

from collections.abc import Iterable

from django.db import transaction

from catalog import words
from catalog.errors import Refusal
from sdi.interests import Interest, checked
from sdi.models import MAX_HIT_LEVEL, MAX_NAME_LENGTH, Profile, ProfileTerm


@transaction.atomic
def save_profile(profile: Profile, interests: Iterable[Interest]) -> Profile:
    """Store a new or changed profile with exactly these terms. Its notices stay."""
    profile.name = words.tidy(profile.name)
    if not 1 <= len(profile.name) <= MAX_NAME_LENGTH:
        raise Refusal(f"A profile needs a name of up to {MAX_NAME_LENGTH} characters.")
    if not 1 <= profile.hit_level <= MAX_HIT_LEVEL:
        raise Refusal(f"The hit level is {profile.hit_level}. Give one from 1 to {MAX_HIT_LEVEL}.")
    namesakes = Profile.objects.filter(owner=profile.owner, name=profile.name)
    if namesakes.exclude(pk=profile.pk).exists():
        raise Refusal(f"There is already a profile named “{profile.name}”. Choose another name.")
    lines = checked(interests)
    profile.save()
    profile.terms.all().delete()
    ProfileTerm.objects.bulk_create(
        ProfileTerm(profile=profile, line=line, term=term, role=each.role, weight=each.weight)
        for line, each in enumerate(lines, 1)
        for term in each.terms
    )
    return profile
