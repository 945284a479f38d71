from urllib.parse import parse_qs, urlsplit

import pytest

from catalog.thesaurus.models import Role
from tests.builders import make_term

pytestmark = pytest.mark.django_db
GUIDED = "/search/guided/"


def test_the_form_writes_the_query(as_reader):
    terms = [make_term(label) for label in ("Ketones", "Seals", '6" belts', "Costs")]
    Role.objects.create(vocabulary=terms[0].vocabulary, code="1")
    filled = {"all0": "Ketones", "all0_role": "1", "any0": "Seals", "any1": '6" belts'}
    filled |= {"any1_reach": "only", "none0": "Costs", "author": "Stone, A.", "year_from": 1960}
    reply = as_reader.get(GUIDED, filled)
    assert parse_qs(urlsplit(reply.url).query)["q"] == [
        r'term:"Ketones"/1 AND (term:"Seals" OR only:"6\" belts") AND author:"Stone, A."'
        ' AND year:1960.. AND NOT term:"Costs"'
    ]
    assert "fault" not in as_reader.get(reply.url).context


def test_an_unknown_term_or_an_empty_form_comes_back(as_reader):
    make_term("Seals")
    assert "Did you mean “Seals”?" in as_reader.get(GUIDED, {"all0": "Seels"}).text
    assert "at least one box" in as_reader.get(GUIDED, {"all0": ""}).text
