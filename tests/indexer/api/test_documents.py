import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.documents.editing.indexing import IndexingLine, set_indexing
from catalog.documents.models import Document
from catalog.thesaurus.editing.relations import relate
from catalog.thesaurus.models import Relation
from tests.builders import make_document, make_term

RECORD = {
    "accession": "TR/67 1",
    "title": "Swelling of seals",
    "authors": ["Horvath, P.J."],
    "year": 1967,
    "terms": [{"term": "propanone", "role": 1, "link": "a"}, {"term": "Seals"}],
    "circulation": ["reader"],
    "compounds": [{"name": "Benzene", "formula": "C6 H6", "classified": [1], "class": 19}],
}
ONE = "/documents/TR/67%201"


@pytest.fixture
def created(call, indexer, reader, terms):
    response = call(indexer, "POST /documents", RECORD)
    assert response["Location"].endswith(ONE)
    return response.json()


def test_a_new_document_has_its_synonyms_exchanged_and_is_found(call, reader, created):
    (linked,) = (each for each in created["terms"] if each["link"])
    assert (linked["term"], linked["typed"]) == ("Acetone", "propanone")
    assert (linked["role"], linked["link"]) == ("1", "A")
    assert created["compounds"][0]["class"] == 19
    found = call(reader, "GET /search?q=term:Ketones").json()
    assert found["results"][0]["reasons"] == ["Ketones ← Acetone, link A"]
    assert found["results"][0]["document"]["circulation"] == []
    assert (found["count"], found["read_as"]["label"]) == (1, "Ketones")


def test_what_was_read_can_be_sent_back_and_nothing_changes(call, indexer, created):
    assert call(indexer, f"PATCH {ONE}", created).json() == created
    assert call(indexer, f"GET {ONE}/history").json()["count"] == 1


def test_an_update_changes_only_the_keys_sent_and_is_in_the_history(call, indexer, created):
    after = call(indexer, f"PATCH {ONE}", {"year": 1968}).json()
    assert {key for key in after if after[key] != created[key]} == {"year", "version"}
    latest = call(indexer, f"GET {ONE}/history").json()["results"][0]
    assert (latest["user"], latest["changes"]) == ("indexer", ["Year: “1967” → “1968”"])


def test_an_update_from_an_old_reading_is_refused(call, indexer, created):
    call(indexer, f"PATCH {ONE}", {"year": 1968})
    assert call(indexer, f"PATCH {ONE}", created).status_code == 409
    assert Document.objects.get().year == 1968


def test_every_fault_is_named_and_nothing_is_stored(call, indexer, terms):
    bad = {
        "month": 13,
        "circulation": ["nobody"],
        "terms": [{"term": "Acetoen"}, {"term": "Seals", "role": "9"}, {}],
        "compounds": [{"formula": "C6 Qq6"}],
    }
    faults = call(indexer, "POST /documents", bad).json()["faults"]
    said = {each["field"]: each["message"] for each in faults}
    assert said.keys() == {
        *("title", "month", "circulation", "terms.0", "terms.1", "terms.2", "compounds.0.formula")
    }
    assert "Did you mean “Acetone”?" in said["terms.0"]
    assert not Document.objects.exists()


def test_a_draft_keeps_its_slips_until_it_is_released(call, indexer, terms):
    draft = {"accession": "1", "title": "Seals", "draft": True, "terms": [{"term": "Gaskets"}]}
    assert call(indexer, "POST /documents", draft).json()["terms"][0]["status"] == "invalid"
    assert call(indexer, "PATCH /documents/1", {"year": 1967}).json()["draft"]
    assert call(indexer, "PATCH /documents/1", {"draft": False}).status_code == 400
    proposing = {"draft": False, "terms": [{"term": "Gaskets", "status": "proposed"}]}
    released = call(indexer, "PATCH /documents/1", proposing).json()
    assert (released["draft"], released["terms"][0]["status"]) == (False, "proposed")
    assert call(indexer, "PATCH /documents/1", {"draft": True}).status_code == 400


def test_an_imports_invalid_terms_stay_and_readers_do_not_see_them(call, indexer, reader, terms):
    document = make_document(accession="1")
    set_indexing(
        {document.pk: [IndexingLine(None, "Gaskets", vocabulary_id=terms.seals.vocabulary_id)]}
    )
    read = call(indexer, "GET /documents/1").json()
    assert call(indexer, "PATCH /documents/1", read).json()["terms"][0]["term"] == "Gaskets"
    assert call(reader, "GET /documents/1").json()["terms"] == []


def test_a_vocabulary_settles_which_term_is_meant(call, indexer, terms):
    animals = make_term("Seals", vocabulary="zoology")
    record = {"title": "Seals", "terms": [{"term": "Seals"}]}
    assert "Choose one" in call(indexer, "POST /documents", record).json()["message"]
    record["terms"][0]["vocabulary"] = "zoology"
    assert call(indexer, "POST /documents", record).json()["terms"][0]["uri"] == animals.uri


def test_index_also_terms_are_offered_but_not_assigned(call, indexer, terms):
    relate(terms.ketones, Relation.Kind.INDEX_ALSO, terms.seals)
    checked = call(indexer, "POST /terms/validate", {"terms": ["Acetone"]}).json()["results"][0]
    assert [each["term"] for each in checked["index_also"]] == ["Seals"]
    record = {"title": "Solvents", "terms": [{"term": "Acetone"}]}
    assert len(call(indexer, "POST /documents", record).json()["terms"]) == 1


def test_a_deleted_document_is_gone(call, indexer, created):
    call(indexer, f"DELETE {ONE}")
    assert call(indexer, "GET /search?q=Seals").json()["count"] == 0


@pytest.mark.parametrize("path", ["/documents?page_size=2", "/search?q=Ketones&page_size=2"])
def test_pages_lead_to_each_other(call, reader, terms, path):
    for _ in range(3):
        make_document(terms.acetone)
    first = call(reader, f"GET {path}").json()
    second = call(reader, f"GET {first['next'].partition('/api/v1')[2]}").json()
    assert (first["count"], len(first["results"]), first["previous"]) == (3, 2, None)
    assert (len(second["results"]), second["next"]) == (1, None)
    assert call(reader, f"GET {path}&page=9").json()["results"] == []


@pytest.mark.parametrize("path", ["/documents", "/search?q=Ketones", "/terms"])
def test_a_longer_list_takes_no_more_queries(call, indexer, terms, path):
    def queries_after_adding(labels):
        for label in labels:
            make_document(make_term(label, terms.ketones), authors=["Allen, F.H."])
        call(indexer, f"GET {path}")
        with CaptureQueriesContext(connection) as made:
            call(indexer, f"GET {path}")
        return len(made)

    assert queries_after_adding("AB") == queries_after_adding("CDEF")
