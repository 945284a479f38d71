"""Filling in the profile form from JSON."""

from typing import Any

from pydantic import ConfigDict, Field

from catalog.errors import Refusal
from catalog.thesaurus.lookup import look_up
from catalog.thesaurus.models import MAX_LABEL_LENGTH
from catalog.thesaurus.vocabularies import vocabulary_named
from indexer.api.errors import Fault, Invalid
from indexer.api.shapes import Body, ignored
from sdi import queries
from sdi.forms import MAX_LINES, LineForm
from sdi.interests import Interest, label_of, valid_terms
from sdi.models import MAX_HIT_LEVEL, MAX_WEIGHT, Profile
from sdi.profiles import check_name, save_profile, set_paused


class WeightedTerm(Body):
    term: str = Field(max_length=10 * MAX_LABEL_LENGTH)
    role: str = ""
    weight: int = Field(ge=-MAX_WEIGHT, le=MAX_WEIGHT)
    vocabulary: str = Field("", description="Where to look. All vocabularies, if empty.")
    term_ids: list[int] = Field([], description="Settles what is meant. A compound has several.")


class ProfileChange(Body):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [{"name": "Solvents", "terms": [{"term": "Acetone", "weight": 9}]}]
        }
    )

    user: str = Field("", description="A curator may say whom a new profile is for.")
    name: str = ""
    hit_level: int = Field(MAX_WEIGHT, ge=1, le=MAX_HIT_LEVEL)
    terms: list[WeightedTerm] = Field([], max_length=MAX_LINES)
    paused: bool = False
    id: Any = ignored()
    email: Any = ignored()
    q: Any = ignored()
    notice_count: Any = ignored()
    warning: Any = ignored()


def enter(profile: Profile, given: ProfileChange) -> None:
    """Only the keys that were sent change."""
    sent = given.model_fields_set
    for key in sent & {"name", "hit_level"}:
        setattr(profile, key, getattr(given, key))
    if profile.search:
        if given.terms:
            raise Refusal("A saved search has a query, and cannot be given terms.")
        check_name(profile)
        profile.save(update_fields=["name"])
    elif "terms" in sent or not profile.pk:
        save_profile(profile, _interests(given.terms))
    else:
        save_profile(profile, queries.interests_by_profile([profile.pk])[profile.pk])
    if "paused" in sent:
        set_paused(profile, given.paused)


def _interests(terms: list[WeightedTerm]) -> list[Interest]:
    interests, faults = [], []
    for number, given in enumerate(terms):
        try:
            interests.append(_interest(given))
        except Refusal as refusal:
            faults.append(Fault(field=f"terms.{number}", message=str(refusal)))
    if faults:
        raise Invalid(faults)
    return interests


def _interest(given: WeightedTerm) -> Interest:
    text, keys = given.term, given.term_ids
    if given.vocabulary and not keys:
        vocabulary = vocabulary_named(given.vocabulary)
        terms = valid_terms(look_up(text, vocabulary), vocabulary)
        text, keys = label_of(terms), [term.pk for term in terms]
    line = LineForm(dict(given) | {"term": text, "chosen": " ".join(map(str, keys))}, roles=[])
    if line.is_valid() and line.interest:
        return line.interest
    said = [str(message) for messages in line.errors.values() for message in messages]
    offered = ", ".join(f"“{term}”" for term in line.offered)
    raise Refusal(" ".join([*said, offered]).strip() or "Give a “term”.")
