import json

from django.http import QueryDict

from sdi.models import Profile
from sdi.profiles.editing import save_profile
from sdi.profiles.weighted_terms import WeightedTerm
from sdi.searches.editing import save_search
from tests.builders import run


def make_profile(owner, *lines, name="Solvents", hit_level=9):
    """Each line is `(term, weight)` or `(term, weight, role)`; a tuple of terms is a compound."""
    interests = [
        WeightedTerm(terms if isinstance(terms, tuple) else (terms,), *rest)
        for terms, *rest in lines
    ]
    return save_profile(Profile(owner=owner, name=name, hit_level=hit_level), interests)


def distributed(*arguments):
    return [json.loads(line) for line in run("distribute", *arguments)[0].splitlines()]


def make_search(owner, address, name="Saved", alert=True):
    """The address is that of a results page, after the question mark."""
    return save_search(Profile(owner=owner, name=name), QueryDict(address), alert=alert)


def typed(*lines, name="Mine"):
    """The profile form, as it is posted."""
    data = {"name": name, "hit_level": 9, "line-TOTAL_FORMS": len(lines), "line-INITIAL_FORMS": 0}
    for number, line in enumerate(lines):
        data |= {f"line-{number}-{key}": value for key, value in ({"weight": 9} | line).items()}
    return data
