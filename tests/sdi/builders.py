import json

from sdi.interests import Interest
from sdi.models import Profile
from sdi.profiles import save_profile
from tests.builders import run


def make_profile(owner, *lines, name="Solvents", hit_level=9):
    """Each line is `(term, weight)` or `(term, weight, role)`; a tuple of terms is a compound."""
    interests = [
        Interest(terms if isinstance(terms, tuple) else (terms,), *rest) for terms, *rest in lines
    ]
    return save_profile(Profile(owner=owner, name=name, hit_level=hit_level), interests)


def distributed(*arguments):
    return [json.loads(line) for line in run("distribute", *arguments)[0].splitlines()]
