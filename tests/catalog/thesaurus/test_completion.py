import pytest

from catalog.thesaurus.autocomplete.completions import complete
from tests.builders import make_document, make_entry, make_term

pytestmark = pytest.mark.django_db


def offered(typed, *arguments):
    return [(found.term.label, found.via) for found in complete(typed, *arguments)]


def test_the_whole_label_comes_first_then_beginnings_then_words():
    for label in ("Unsealed", "Oil seals", "Sealants", "Seal", "Straps"):
        make_term(label)
    assert [label for label, _ in offered("seal")] == ["Seal", "Sealants", "Oil seals"]


def test_letters_inside_a_word_are_the_last_resort():
    make_term("Chlorobenzene")
    assert offered("benzene") == [("Chlorobenzene", "")]


def test_a_synonym_offers_its_term_once():
    make_term("Seat belts", synonyms=["Safety belts"])
    assert offered("safety") == [("Seat belts", "Safety belts")]
    assert offered("belts") == [("Seat belts", "")]


def test_accents_and_word_order_do_not_matter():
    make_term("Éther, diethyl")
    assert offered("ether") == offered("diethyl éther") == [("Éther, diethyl", "")]


def test_retired_terms_and_other_vocabularies_are_left_out():
    seals = make_term("Seals")
    make_term("Sealing wax", retired=True)
    make_term("Seals (animals)", vocabulary="zoo")
    assert offered("seal", seals.vocabulary) == [("Seals", "")]
    assert offered("  ") == offered("%") == []


def test_a_compound_reference_is_offered_whole(as_reader):
    make_entry("Cinnamic acid", make_term("Acrylic acid"), make_term("Phenyl"), kind="part")
    [found] = as_reader.get("/thesaurus/complete/?q=cinn&vocabulary=main").json()["results"]
    assert (found["label"], found["text"]) == ("Cinnamic acid", "Acrylic acid + Phenyl")


def test_an_unknown_vocabulary_is_named(as_reader):
    response = as_reader.get("/thesaurus/complete/?q=a&vocabulary=nope")
    assert response.status_code == 404
    assert "nope" in response.json()["error"]


def test_each_typed_word_may_be_only_begun():
    make_term("Kidney Failure, Chronic")
    make_term("Chronic Disease")
    assert offered("chr kid") == offered("kidneyfail") == [("Kidney Failure, Chronic", "")]


def test_codes_come_between_whole_labels_and_begun_ones():
    make_term("Steel")
    make_term("Styrene", short_code="ST", notation="C04.557")
    assert offered("st") == [("Styrene", "ST"), ("Steel", "")]
    assert offered("c04.5") == [("Styrene", "C04.557")]


def test_signs_tell_labels_apart():
    for label in ("C", "C#", "C++", "+"):
        make_term(label)
    assert offered("c++")[0] == ("C++", "")
    assert offered("+") == [("+", "")]


def first_result(client, typed):
    return client.get("/thesaurus/complete/", {"q": typed}).json()["results"][0]


def test_a_completion_shows_its_scope_note_and_parents(as_reader):
    seals = make_term("Seals", make_term("Parts"), make_term("Closures"))
    seals.notes.create(kind="editorial", text="For curators.")
    seals.notes.create(kind="scope", language="de", text="Keine Tiere.")
    seals.notes.create(kind="scope", text="Not the animals.")
    found = first_result(as_reader, "sea")
    assert (found["scope_note"], found["parents"]) == ("Not the animals.", ["Closures", "Parts"])


def test_the_count_has_generic_postings_once_and_only_visible_documents(as_reader, as_indexer):
    ketones = make_term("Ketones")
    acetone = make_term("Acetone", ketones)
    make_document(acetone, ketones)
    make_document(acetone, restricted=True)
    make_document(acetone, status="draft")
    assert first_result(as_reader, "ket")["postings"] == 1
    assert first_result(as_indexer, "ket")["postings"] == 2
