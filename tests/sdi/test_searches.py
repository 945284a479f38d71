import pytest

from catalog.thesaurus.changes.apply import apply_plan
from catalog.thesaurus.changes.merge import plan_merge
from catalog.thesaurus.changes.rename import plan_rename
from catalog.thesaurus.editing.deletion import delete_terms
from sdi.models import Profile
from tests.builders import make_document
from tests.sdi.builders import distributed, make_profile, make_search

NEW = "/alerts/searches/new/"


def test_a_search_is_saved_with_its_filters_and_is_no_alert_unless_ticked(as_reader, seals):
    address = "q=Seals&year_from=1960"
    page = as_reader.get(f"/search/?{address}&read=exact").text
    assert f"{NEW}?q=Seals&amp;year_from=1960" in page
    form = as_reader.get(f"{NEW}?{address}&page=2").context["form"]
    data = {name: form[name].value() for name in ("name", "q", "kept")}
    listed = as_reader.post(f"{NEW}?{address}", data, follow=True).text
    run = f"/alerts/searches/{Profile.objects.get().pk}/run/"
    assert run in listed and as_reader.get(run).url == f"/search/?{address}&read=exact"
    make_document(seals, year=1967)
    assert distributed() == []


@pytest.mark.parametrize(
    ("query", "said"), [("", "nothing to save"), ('term:"Nonesuch"', "not in the thesaurus")]
)
def test_a_bad_query_is_not_saved(as_reader, seals, query, said):
    assert said in as_reader.post(NEW, {"name": "Mine", "q": query}).text
    assert not Profile.objects.exists()


def test_an_alert_keeps_to_its_filters_and_says_what_matched(as_reader, reader, acetone, seals):
    make_search(reader, "q=Ketones AND Seals&year_from=1960", name="Mine")
    make_document((acetone, "A"), seals, accession="1", year=1967)
    make_document(acetone, seals, year=1950)
    make_document((acetone, "A"), (seals, "B"), year=1967)
    links = [{"link": "A", "score": None, "terms": ["Ketones ← Acetone", "Seals"]}]
    assert distributed() == [
        {"user": "reader", "profile": "Mine", "accession": "1", "links": links}
    ]
    assert "<b>Link A:</b> Ketones ← Acetone · Seals" in as_reader.get("/alerts/").text


def test_a_query_gone_bad_holds_up_nobody_and_can_be_mended(as_reader, reader, indexer, seals):
    search = make_search(reader, 'q=term:"Seals"')
    make_profile(indexer, (seals, 9))
    apply_plan(plan_rename(seals, "Gaskets", keep_old=False), None)
    make_document(seals)
    assert [notice["user"] for notice in distributed()] == ["indexer"]
    assert "“Seals” is not in the thesaurus" in as_reader.get("/alerts/").text
    as_reader.post(search.get_absolute_url(), {"name": "Mended", "q": "Gaskets", "alert": "on"})
    assert "finds nothing" not in as_reader.get("/alerts/").text
    make_document(seals)
    assert len(distributed()) == 2


def test_a_filter_follows_its_term_through_a_merge(reader, acetone, seals):
    make_search(reader, f"term={seals.pk}")
    apply_plan(plan_merge(seals, acetone), None)
    make_document(acetone)
    assert distributed()[0]["links"][0]["terms"] == ["Term: Acetone"]


def test_a_filter_whose_term_is_deleted_is_a_fault(as_reader, reader, seals):
    search = make_search(reader, f"term={seals.pk}")
    delete_terms([seals.pk])
    assert (
        "has been deleted" in as_reader.get(f"/alerts/searches/{search.pk}/run/", follow=True).text
    )
