"""Saving a profile. The form, the import and the sample library all write through here."""

from collections.abc import Iterable

from django.db import transaction
from django.utils import timezone

from catalog import words
from catalog.errors import Refusal
from sdi.models import MAX_HIT_LEVEL, MAX_NAME_LENGTH, Profile, ProfileTerm
from sdi.profiles.weighted_terms import WeightedTerm, clean_weighted_terms


@transaction.atomic
def save_profile(profile: Profile, interests: Iterable[WeightedTerm]) -> Profile:
    """Store a new or changed profile with exactly these terms. Its notices stay."""
    check_name(profile)
    if not 1 <= profile.hit_level <= MAX_HIT_LEVEL:
        raise Refusal(f"The hit level is {profile.hit_level}. Give one from 1 to {MAX_HIT_LEVEL}.")
    weighted_terms = clean_weighted_terms(interests)
    profile.save()
    profile.terms.all().delete()
    rows = []
    for number, line in enumerate(weighted_terms, 1):
        for term in line.terms:
            rows.append(
                ProfileTerm(
                    profile=profile, line=number, term=term, role=line.role, weight=line.weight
                )
            )
    ProfileTerm.objects.bulk_create(rows)
    return profile


def check_name(profile: Profile) -> None:
    """Tidy the profile's name, and raise `Refusal` if it is empty, too long or taken.

    Notices go by this name, so a person's profiles and saved searches must all differ in it.
    """
    profile.name = words.tidy(profile.name)
    if not 1 <= len(profile.name) <= MAX_NAME_LENGTH:
        raise Refusal(f"A profile needs a name of up to {MAX_NAME_LENGTH} characters.")
    same_name = Profile.objects.filter(owner=profile.owner, name=profile.name)
    if other := same_name.exclude(pk=profile.pk).first():
        raise Refusal(f"There is already a {other.kind} named “{other}”. Choose another name.")


def set_paused(profile: Profile, paused: bool) -> None:
    """Pause or resume a profile. What was released during a pause makes no notice."""
    if profile.paused and not paused:
        profile.resumed = timezone.now()
    profile.paused = paused
    profile.save(update_fields=["paused", "resumed"])
