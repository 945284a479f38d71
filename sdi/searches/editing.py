"""Saving a search, and loading it again after the thesaurus may have changed."""

from django.db import transaction
from django.http import QueryDict

from catalog.documents.own_fields.queries import is_staff
from catalog.errors import Refusal
from catalog.search import scope
from catalog.search.selection import Selection
from sdi.forms import get_terms_by_ids
from sdi.models import Profile
from sdi.profiles.editing import check_name, set_paused


@transaction.atomic
def save_search(profile: Profile, parameters: QueryDict, *, alert: bool) -> Profile:
    """Store a new or changed search, given as the parameters of its results page."""
    check_name(profile)
    selection = load_selection(parameters, for_staff=is_staff(profile.owner))
    if not selection.parameters.keys() - {"any_link", "vocabulary"}:
        raise Refusal("There is nothing to save. Give a query.")
    profile.search = selection.parameters.urlencode()
    profile.fault = ""
    profile.save()
    set_paused(profile, not alert)
    return profile


def load_selection(parameters: QueryDict, *, for_staff: bool = False) -> Selection:
    """Return a saved search's selection.

    Raise `Refusal` for a bad query, and for a filter that would quietly find the wrong documents.
    """
    current = parameters.copy()
    term_ids = filter(None, parameters.getlist("term"))
    current.setlist("term", [_get_current_term_id(term_id) for term_id in term_ids])
    selection = Selection(current, for_staff=for_staff)
    for field in selection.filter.form:
        if field.errors:
            raise Refusal(f"{field.label}: {field.errors[0]}")
    return selection


def _get_current_term_id(term_id: str) -> str:
    """Return the id of a filter's term or, if that has been merged, of its replacement."""
    terms = get_terms_by_ids(term_id)
    if not terms:
        raise Refusal("It is narrowed by a term that has been deleted.")
    term = terms[0].replaced_by or terms[0]
    if term.retired and not scope.posted_on([term.pk]):
        raise Refusal(f"It is narrowed by “{term}”, which is no longer in use.")
    return str(term.pk)
