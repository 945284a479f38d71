"""Saves a profile from JSON, checking its terms with the same form as the profile page."""

from typing import Any

from pydantic import ConfigDict, Field

from catalog.errors import Refusal
from catalog.thesaurus.models import MAX_LABEL_LENGTH
from catalog.thesaurus.queries.lookup import look_up
from catalog.thesaurus.vocabularies import get_vocabulary
from indexer.api.errors import Fault, InvalidInput
from indexer.api.schemas.base import RequestSchema, make_ignored_field
from sdi import queries
from sdi.forms import MAX_LINES, WeightedTermForm
from sdi.models import MAX_HIT_LEVEL, MAX_WEIGHT, Profile
from sdi.profiles.editing import check_name, save_profile, set_paused
from sdi.profiles.weighted_terms import WeightedTerm as ResolvedTerm
from sdi.profiles.weighted_terms import join_labels, require_valid_terms


class WeightedTerm(RequestSchema):
    term: str = Field(max_length=10 * MAX_LABEL_LENGTH)
    role: str = ""
    weight: int = Field(ge=-MAX_WEIGHT, le=MAX_WEIGHT)
    vocabulary: str = Field("", description="Where to look. All vocabularies, if empty.")
    term_ids: list[int] = Field([], description="Settles what is meant. A compound has several.")


class ProfileChange(RequestSchema):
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
    id: Any = make_ignored_field()
    email: Any = make_ignored_field()
    q: Any = make_ignored_field()
    notice_count: Any = make_ignored_field()
    warning: Any = make_ignored_field()


def apply_profile_change(profile: Profile, given: ProfileChange) -> None:
    """Change the profile by the keys that the request sent_keys, and save it."""
    sent_keys = given.model_fields_set
    for key in sent_keys & {"name", "hit_level"}:
        setattr(profile, key, getattr(given, key))
    if profile.search:
        if given.terms:
            raise Refusal("A saved search has a query, and cannot be given terms.")
        check_name(profile)
        profile.save(update_fields=["name"])
    elif "terms" in sent_keys or not profile.pk:
        save_profile(profile, _resolve_terms(given.terms))
    else:
        stored_terms = queries.get_weighted_terms([profile.pk])[profile.pk]
        save_profile(profile, stored_terms)
    if "paused" in sent_keys:
        set_paused(profile, given.paused)


def _resolve_terms(terms: list[WeightedTerm]) -> list[ResolvedTerm]:
    """Find every term in the thesaurus, or refuse with a fault for each that is not found."""
    resolved = []
    faults = []
    for position, term in enumerate(terms):
        try:
            resolved.append(_resolve_term(term))
        except Refusal as refusal:
            faults.append(Fault(field=f"terms.{position}", message=str(refusal)))
    if faults:
        raise InvalidInput(faults)
    return resolved


def _resolve_term(weighted_term: WeightedTerm) -> ResolvedTerm:
    label = weighted_term.term
    term_ids = weighted_term.term_ids
    if weighted_term.vocabulary and not term_ids:
        vocabulary = get_vocabulary(weighted_term.vocabulary)
        terms = require_valid_terms(look_up(label, vocabulary), vocabulary)
        label = join_labels(terms)
        term_ids = [term.pk for term in terms]

    data = dict(weighted_term) | {"term": label, "chosen": " ".join(map(str, term_ids))}
    form = WeightedTermForm(data, roles=[])
    if form.is_valid() and form.interest:
        return form.interest

    messages: list[str] = []
    for field_errors in form.errors.values():
        messages.extend(map(str, field_errors))
    messages.append(", ".join(f"“{term}”" for term in form.offered))
    raise Refusal(" ".join(messages).strip() or "Give a “term”.")
