"""Saving a search, and reading it again when the thesaurus may have changed."""

from django.db import transaction
from django.http import QueryDict

from catalog.errors import Refusal
from catalog.search import scope
from catalog.search.selection import Selection
from sdi.forms import terms_with_keys
from sdi.models import Profile
from sdi.profiles import check_name, set_paused


@transaction.atomic
def save_search(profile: Profile, parameters: QueryDict, *, alert: bool) -> Profile:
    """Store a new or changed search, given as the parameters of its results page."""
    check_name(profile)
    selection = selection_of(parameters)
    if not selection.parameters.keys() - {"any_link", "vocabulary"}:
        raise Refusal("There is nothing to save. Give a query.")
    profile.search, profile.fault = selection.parameters.urlencode(), ""
    profile.save()
    set_paused(profile, not alert)
    return profile


def selection_of(parameters: QueryDict) -> Selection:
    """Refuses what would quietly find the wrong documents, as well as a bad query."""
    current = parameters.copy()
    current.setlist("term", [_heir_of(key) for key in parameters.getlist("term") if key])
    selection = Selection(current)
    for field in selection.filter.form:
        if field.errors:
            raise Refusal(f"{field.label}: {field.errors[0]}")
    return selection


def _heir_of(key: str) -> str:
    """A filter holds a term's key, which has to follow the term through a merge."""
    terms = terms_with_keys(key)
    if not terms:
        raise Refusal("It is narrowed by a term that has been deleted.")
    term = terms[0].replaced_by or terms[0]
    if term.retired and not scope.posted_on([term.pk]):
        raise Refusal(f"It is narrowed by “{term}”, which is no longer in use.")
    return str(term.pk)
