import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.thesaurus.editing.relations import relate
from catalog.thesaurus.queries.clusters import UseCode, load_cluster
from catalog.thesaurus.views import terms as term_views
from tests.builders import make_document, make_entry, make_term

pytestmark = pytest.mark.django_db


def test_a_cluster_is_in_use_code_order_without_hidden_entries():
    seals = make_term("Seals", make_term("Devices"), synonyms=["Sealants"])
    for label in ("O-rings", "Gaskets"):
        make_term(label, seals)
    relate(make_term("Joints"), "related", seals)
    relate(seals, "ghost", make_term("Parts"))
    make_entry("Seels", seals, kind="hidden")
    cluster = [
        (use.code, line.label) for use, lines in load_cluster(seals).items() for line in lines
    ]
    assert cluster == [
        *((2, "Sealants"), (3, "Devices"), (4, "Gaskets")),
        *((4, "O-rings"), (5, "Joints"), (8, "Parts")),
    ]
    assert UseCode.GHOST not in load_cluster(seals, printed=True)


def test_a_to_z_files_references_among_the_terms(as_reader):
    seals, straps = make_term("Seals"), make_term("Straps")
    make_entry("Sealing straps", seals, straps, kind="part")
    make_entry("Securers", seals, straps)
    make_entry("Seels", seals, kind="hidden")
    headings = as_reader.get("/thesaurus/?letter=s").context["headings"]
    assert [(each.label, len(each.see), each.is_compound) for each in headings] == [
        ("Sealing straps", 2, True),
        ("Seals", 0, False),
        ("Securers", 2, False),
        ("Straps", 0, False),
    ]


def test_finding_follows_a_hidden_entry_and_suggests_near_matches(as_reader):
    make_entry("Gskt", gaskets := make_term("Gaskets"), kind="hidden")
    assert as_reader.get("/thesaurus/?q=gskt").context["reading"].terms == (gaskets,)
    assert as_reader.get("/thesaurus/?q=gascets").context["near_matches"] == [gaskets]


def test_the_tree_gives_one_level_a_page_at_a_time(as_reader, monkeypatch):
    monkeypatch.setattr(term_views, "BRANCHES_PER_PAGE", 2)
    top = make_term("Top")
    *_, last = [make_term(label, top) for label in "ABC"]
    assert as_reader.get("/thesaurus/tree/").context["branches"] == [(top, 3)]
    assert "Show more" in as_reader.get(f"/thesaurus/tree/{top.pk}/").text
    assert as_reader.get(f"/thesaurus/tree/{top.pk}/?page=2").context["branches"] == [(last, 0)]


def test_a_term_page_shows_its_paths_and_documents_and_curators_may_edit(as_reader, as_curator):
    belts, safety = make_term("Belts", top := make_term("Devices")), make_term("Safety")
    term = make_term("Seat belts", belts, safety)
    make_document(term, title="Webbing under load")
    response = as_reader.get(term.get_absolute_url())
    assert response.context["paths"] == [[top, belts], [safety]]
    assert "Webbing under load" in response.text
    assert ">Edit<" not in response.text
    assert ">Edit<" in as_curator.get(term.get_absolute_url()).text


@pytest.mark.parametrize("url", ["/thesaurus/", "/thesaurus/tree/", "/admin/thesaurus/term/"])
def test_an_empty_thesaurus_says_what_to_do(as_curator, url):
    assert "There are no terms yet" in as_curator.get(url).text


@pytest.mark.parametrize(
    "url",
    [
        *("/thesaurus/", "/thesaurus/tree/{}/", "/thesaurus/terms/{}/"),
        *("/admin/thesaurus/term/", "/admin/thesaurus/term/{}/change/"),
    ],
)
def test_more_terms_take_no_more_queries(as_curator, url):
    top = make_term("Seals")

    def queries_after_adding(numbers):
        for number in numbers:
            make_term(f"Seal {number}", top, synonyms=[f"Stopper {number}"])
            make_entry(f"Sealant {number}", top)
        as_curator.get(url.format(top.pk))
        with CaptureQueriesContext(connection) as queries:
            assert as_curator.get(url.format(top.pk)).status_code == 200
        return len(queries)

    assert queries_after_adding(range(2)) == queries_after_adding(range(2, 8))
