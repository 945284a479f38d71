from catalog.documents.forms.concurrent_edits import sign_state
from catalog.documents.models import Compound, Document


def filled(**compound):
    boxes = {f"compound-1-{name}": value for name, value in compound.items()}
    return {"title": "Study 1", "accession": "1", "has_compounds": "1", "compound": "1", **boxes}


def edit_url():
    return f"/documents/{Document.objects.get().pk}/edit/"


def test_a_wrong_symbol_blocks_the_save_and_loses_nothing(as_indexer):
    page = as_indexer.post("/documents/new/", filled(name="benzene", formula="C6 Hh6")).text
    assert "“Hh” is not the symbol" in page and 'value="benzene"' in page
    assert not Document.objects.exists()


def test_the_record_shows_real_subscripts(as_indexer):
    page = as_indexer.post("/documents/new/", filled(formula="SO4 2-"), follow=True).text
    assert "O<sub>4</sub>S<sup>2−</sup>" in page


def test_an_empty_compound_is_dropped_and_a_nameless_one_refused(as_indexer):
    assert "Give a name" in as_indexer.post("/documents/new/", filled(basic_class="3")).text
    as_indexer.post("/documents/new/", filled(name=" "))
    assert Document.objects.exists() and not Compound.objects.exists()


def test_a_keyword_must_be_in_a_name(as_indexer):
    page = as_indexer.post("/documents/new/", filled(name="benzene", added_keywords="zinc")).text
    assert "has “zinc” in it" in page


def test_an_imported_slip_does_not_block_other_edits(load, as_indexer):
    load({"1": [{"formula": "C6 Xx"}]})
    assert as_indexer.post(edit_url(), filled(formula="C6 Xx", name="ring")).status_code == 302
    assert as_indexer.post(edit_url(), filled(formula="C6 Xy")).status_code == 200


def test_a_form_without_the_part_leaves_compounds_alone(load, as_indexer):
    load({"1": [{"name": "benzene"}]})
    as_indexer.post(edit_url(), {"title": "Renamed", "accession": "1"})
    assert (Document.objects.get().title, Compound.objects.count()) == ("Renamed", 1)


def test_a_concurrent_edit_of_a_compound_is_spelt_out(load, as_indexer):
    load({"1": [{"name": "benzene", "formula": "C6H5"}]})
    opened_on = sign_state(Document.objects.get())
    as_indexer.post(edit_url(), filled(name="benzene", formula="C6H6"))
    page = as_indexer.post(edit_url(), filled(name="benzol") | {"opened_on": opened_on}).text
    assert "Compound benzene, formula: “C6H5” → “C6H6”" in page
