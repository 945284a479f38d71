import json

import pytest

from catalog.thesaurus.models import Term
from sdi.who_knows import set_listed
from tests.builders import make_term, make_user, run
from tests.sdi.builders import make_profile

pytestmark = pytest.mark.django_db


def test_who_knows_what_prints_only_those_who_chose_to_appear():
    acetone = make_term("Acetone", make_term("Ketones"))
    listed = make_user("listed")
    set_listed(listed, True)
    make_profile(listed, (acetone, 9)), make_profile(make_user("private"), (acetone, 9))
    text = run("report", "who-knows-what")[0]
    assert "Ketones\n   listed (Acetone)" in text and "private" not in text
    first = run("report", "who-knows-what", "--format", "jsonl")[0].splitlines()[0]
    assert json.loads(first) == {"term": "Acetone", "people": [{"name": "listed", "through": []}]}


def test_the_profile_form_has_a_code_and_a_blank_for_each_term():
    make_term("Coagulators")
    Term.objects.update(term_code=178)
    text = run("report", "profile-form")[0]
    assert "0000178  ____  Coagulators" in text and "Hit level ___" in text
