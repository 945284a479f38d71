import pytest

from catalog.thesaurus.completion import complete
from tests.builders import make_entry, make_term

pytestmark = pytest.mark.django_db


def offered(typed, *arguments):
    return [(found.term.label, found.via) for found in complete(typed, *arguments)]


def test_the_whole_label_comes_first_then_beginnings_then_words_then_insides():
    for label in ("Unsealed", "Oil seals", "Sealants", "Seal", "Straps"):
        make_term(label)
    assert [label for label, _ in offered("seal")] == ["Seal", "Sealants", "Oil seals", "Unsealed"]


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
