import json

from catalog.thesaurus.models import EntryTerm
from sdi.models import Profile
from tests.builders import make_document, make_entry, run

PROFILE = {
    "user": "reader",
    "email": "reader@example.org",
    "name": "Solvents",
    "hit_level": 9,
    "terms": [{"term": "Ketones", "weight": 9}, {"term": "Seals", "role": "1", "weight": -5}],
}


def test_a_notice_is_what_distribute_prints_and_can_be_marked(call, reader, terms):
    call(reader, "POST /profiles", PROFILE)
    make_document((terms.acetone, "A"))
    printed = json.loads(run("distribute")[0])
    (notice,) = call(reader, "GET /notices?unread=true").json()["results"]
    assert printed.items() <= notice.items()
    marked = call(reader, f"PATCH /notices/{notice['id']}", {"read": True, "useful": False}).json()
    assert (marked["read"], marked["useful"]) == (True, False)
    assert call(reader, "GET /notices?unread=true").json()["count"] == 0


def test_a_profile_with_a_compound_reference_can_be_sent_back(call, reader, terms):
    make_entry("Solvent seals", terms.acetone, terms.seals, kind=EntryTerm.Kind.PART)
    given = {"name": "Both", "terms": [{"term": "Solvent seals", "weight": 9}]}
    made = call(reader, "POST /profiles", given).json()
    assert made["terms"][0]["term"] == "Acetone + Seals"
    assert call(reader, f"PATCH /profiles/{made['id']}", made).json() == made


def test_a_change_keeps_the_terms_and_warns_of_a_level_out_of_reach(call, reader, terms):
    made = call(reader, "POST /profiles", PROFILE).json()
    after = call(reader, f"PATCH /profiles/{made['id']}", {"hit_level": 10, "paused": True}).json()
    assert (after["terms"], after["paused"]) == (made["terms"], True)
    assert "Nothing can reach" in after["warning"]


def test_an_unknown_term_is_refused_with_near_ones(call, reader, terms):
    given = PROFILE | {"terms": [{"term": "Acetoen", "weight": 9}]}
    (fault,) = call(reader, "POST /profiles", given).json()["faults"]
    assert (fault["field"], fault["message"].endswith("“Acetone”")) == ("terms.0", True)
    assert not Profile.objects.exists()


def test_a_saved_search_is_listed_and_can_be_paused(call, reader):
    search = Profile.objects.create(owner=reader, name="Rubber", search="q=rubber")
    paused = call(reader, f"PATCH /profiles/{search.pk}", {"paused": True}).json()
    assert (paused["q"], paused["terms"], paused["paused"]) == ("rubber", [], True)
    assert call(reader, "GET /profiles").json()["results"] == [paused]
