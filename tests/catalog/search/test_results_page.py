import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.search import facets, tables
from tests.builders import make_document, make_term

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def seals():
    acetone = make_term("Acetone", make_term("Ketones"), synonyms=["Propanone"])
    seals = make_term("Seals")
    make_document((acetone, "A"), (seals, "A"), title="Zinc", year=1966, authors=["One, A."])
    make_document((acetone, "A"), (seals, "B"), title="Élan", year=1967, authors=["ONE, A"])
    make_document(seals, title="Felt", authors=["Two, B."])
    make_document(seals, title="Secret", year=1966, restricted=True)
    return seals


def search(client, **parameters):
    return client.get("/search/", parameters)


def titles(reply):
    return [row.record.title for row in reply.context["table"].page.object_list]


def test_it_shows_how_the_query_was_read_and_why_each_hit_matched(as_reader):
    reply = search(as_reader, q="term:Ketones AND term:Seals")
    step = reply.context["step"]
    assert [(each.label, each.count) for each in (step, *step.steps)] == [
        ("All of", 1),
        ("Ketones", 2),
        ("Seals", 3),
    ]
    assert "Ketones ← Acetone, link A · Seals, link A" in reply.text
    assert "Match across links</a>: 1 more" in reply.text


def test_only_the_branch_that_held_is_given_as_a_reason(as_reader):
    assert "link A" not in search(as_reader, q="(Acetone AND year:1900) OR text:zinc").text


def test_it_says_whether_words_were_a_term_or_text(as_reader):
    assert "for “propanone”" in search(as_reader, q="propanone").text
    page = search(as_reader, q="keytones").text
    assert "as text, since the thesaurus does not know" in page and ">Ketones</a>" in page


def test_a_bad_query_is_pointed_at(as_reader):
    assert "<mark>term:Seels</mark>" in search(as_reader, q="term:Seels").text


def test_facets_count_what_narrowing_finds_and_hide_restricted_records(as_reader, monkeypatch):
    monkeypatch.setattr(facets, "SAMPLE_SIZE", 2)
    offered = search(as_reader, q="Seals").context["facets"]
    assert {"Term", "Year", "Author"} == {label for label, _ in offered}
    for _, choices in offered:
        for choice, address in choices:
            assert as_reader.get(f"/search/?{address}").context["count"] == choice.documents
    assert titles(search(as_reader, author="one a", year_to=1966)) == ["Zinc"]


@pytest.mark.parametrize("few", [0, 100])
def test_sorting(as_reader, monkeypatch, few):
    monkeypatch.setattr(tables, "MAX_HITS_TO_SORT", few)
    assert titles(search(as_reader, sort="title")) == ["Élan", "Felt", "Zinc"]
    assert titles(search(as_reader, sort="-year")) == ["Élan", "Zinc", "Felt"]


@pytest.mark.parametrize(
    "parameters",
    [
        {"page": "9"},
        {"sort": "x"},
        {"term": "x"},
        {"year_to": "x"},
        {"vocabulary": "x"},
        {"author": "\0"},
    ],
)
def test_odd_parameters_give_a_page(as_reader, parameters):
    assert search(as_reader, **parameters).status_code == 200


def test_more_hits_take_no_more_queries(as_reader, seals):
    def queries():
        with CaptureQueriesContext(connection) as made:
            search(as_reader, q="Seals")
        return len(made)

    few = queries()
    for _ in range(8):
        make_document(seals, authors=["Three, C."])
    assert queries() == few
