import json

import pytest
from django.core.management import CommandError

from catalog.chemistry.keywords.word_lists import WordKind
from catalog.documents.compounds import derived_fields
from catalog.documents.history.revisions import undo
from catalog.documents.models import Compound, Document, Revision
from catalog.search.inverted import maintenance as inverted_file
from catalog.thesaurus.editing.word_lists import save_additions
from tests.builders import run

CHOLINE = {"name": "acetylselenocholine iodide", "formula": "C7 H16 N O Se +, I -", "class": 3}


def found(query):
    return run("search", query)[0].split()


def numbers():
    return dict(Document.objects.values_list("accession", "entry_number"))


def test_an_export_gives_back_all_that_was_imported(load):
    whole = CHOLINE | {"synonyms": ["ACSe"], "qualifier": "neutron study", "classified": [1, 2]}
    compounds = [whole | {"cross_classes": [11, 60], "keywords": ["iodide"]}, {"formula": "Xx2"}]
    load({"1": compounds})
    assert json.loads(run("export_documents", "--format", "jsonl")[0])["compounds"] == compounds


def test_a_bad_formula_is_kept_warned_of_and_listed(load, as_indexer):
    assert "“Xx” is not the symbol" in load({"1": [{"formula": "C6 Xx2"}], "2": [CHOLINE]})
    page = as_indexer.get("/documents/formulas-to-mend/").text
    assert "C6 Xx2" in page and CHOLINE["name"] not in page


def test_an_update_keeps_corrections_and_can_be_undone(load):
    load({"1": [CHOLINE | {"keywords": ["iodide"]}]})
    load({"1": [CHOLINE | {"formula": "C7H16NOTe"}]}, "--update")
    assert Compound.objects.get().keywords == ["iodide"]
    assert (found("element:Te"), found("element:Se")) == (["1"], [])
    undo(Revision.objects.get(), None)
    assert (found("element:Te"), found("element:Se")) == ([], ["1"])
    assert list(inverted_file.find_differences()) == []


def test_a_rebuild_mends_keywords_and_keeps_corrections(load):
    load({"1": [CHOLINE], "2": [CHOLINE | {"keywords": ["iodide"]}]})
    before = list(Compound.objects.values_list("index_points", flat=True))
    Compound.objects.update(index_points=[[]])
    assert "2 compounds" in next(derived_fields.verify_keywords())
    assert derived_fields.rebuild_keywords() == 2
    assert list(Compound.objects.values_list("index_points", flat=True)) == before
    assert before[1] == [[[20, "iodide"]]]
    assert list(derived_fields.verify_keywords()) == []


def test_a_longer_word_list_reaches_the_search(load, django_capture_on_commit_callbacks):
    load({"1": [{"name": "zorblequuxine"}]})
    assert found("name:quuxine") == []
    with django_capture_on_commit_callbacks(execute=True):
        save_additions("keywords", {WordKind.PREFIX.value: "zorble"}, None)
    assert found("name:quuxine") == ["1"]


@pytest.mark.parametrize(
    ("query", "hits"),
    [
        ("name:choline", "1"),
        ('name:"choline iodide"', "1"),
        ("name:seleno*", "1"),
        ("name:olin", ""),
        ("name:vitriol", "2"),
        ("formula:C7H16NOSe", "1"),
        ("formula:C7H16INOSe", "1"),
        ("formula:H₂O", "2"),
        ("formula:CuSO4.5H2O", "2"),
        ("(formula:CH3(CH2)4OH OR element:selenium)", "1 3"),
        ("(element:Cu OR formula:(CH3)3CCH2OH)", "2 3"),
        ("element:o NOT element:C", "2"),
    ],
)
def test_compounds_are_found(load, query, hits):
    vitriol = {"name": "copper sulfate", "synonyms": ["blue vitriol"], "formula": "CuSO4·5H2O"}
    load({"1": [CHOLINE], "2": [vitriol], "3": [{"formula": "C5 H12 O"}]})
    assert found(query) == hits.split()


@pytest.mark.parametrize("query", ["formula:C6Xx", "element:Xx"])
def test_a_wrong_symbol_in_a_query_is_named(db, query):
    with pytest.raises(CommandError, match="At character 1: “Xx” is not"):
        found(query)


def test_the_guided_form_asks_for_compounds(as_reader):
    asked = as_reader.get("/search/guided/", {"formula": "C6H6", "element": "Pt, Co"}, follow=True)
    assert "formula:C6H6 AND element:Pt AND element:Co" in asked.text
    assert "“Xx” is not an element" in as_reader.get("/search/guided/", {"element": "Xx"}).text


def test_entries_are_numbered_by_class_and_then_formula(load):
    formulas = {"1": ("C10H8", 2), "2": ("H2 O, C9H8", 2), "3": ("C60", 1), "4": ("CH4", None)}
    load({key: [{"formula": text, "class": c}] for key, (text, c) in formulas.items()})
    assert "want of a basic class: 4" in run("number_entries", 6)[1]
    assert numbers() == {"1": "6.2.2", "2": "6.2.1", "3": "6.1.1", "4": ""}


def test_given_numbers_stay_unless_the_volume_is_renumbered(load, as_indexer):
    load({"1": [{"formula": "C10H8", "class": 2}]})
    run("number_entries", 6)
    load({"2": [{"formula": "C2H6", "class": 2}]})
    assert "6.2.2" in as_indexer.get("/documents/entry-numbers/?number=6").text
    assert numbers() == {"1": "6.2.1", "2": ""}
    as_indexer.post("/documents/entry-numbers/?number=6&renumber=on")
    assert numbers() == {"1": "6.2.2", "2": "6.2.1"}
