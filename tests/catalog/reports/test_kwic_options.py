import pytest
from django.urls import reverse

from catalog.documents.compounds.editing import set_compounds
from catalog.formats.documents.record import CompoundRecord
from catalog.thesaurus.editing.word_lists import save_additions
from catalog.thesaurus.models import Preferences
from tests.builders import make_document, run
from tests.catalog.reports.structures import load_structures, make_compound

pytestmark = pytest.mark.django_db


def keywords(found):
    return [row["keyword"].lower() for row in found]


def test_a_name_and_its_synonyms_file_under_their_keywords(rows):
    make_compound("7", name="phenylbutazone", synonyms=["Phenylbutazone", "diphenyl-pyrazolidine"])
    assert rows("kwic-names") == [
        {"left": "phenyl", "keyword": "butazone", "right": "", "accession": "7"},
        {"left": "", "keyword": "phenylbutazone", "right": "", "accession": "7"},
        {"left": "diphenyl-", "keyword": "pyrazolidine", "right": "", "accession": "7"},
    ]
    assert keywords(rows("kwic-names", "--no-synonyms")) == ["butazone", "phenylbutazone"]


def test_the_coordinates_come_in_the_order_given_within_the_width():
    load_structures()
    standard = run("report", "kwic-names", "--query", "accession:ETHIUA10")[0]
    line = next(line for line in standard.splitlines() if "Adenosine hydrate" in line)
    assert line.split()[-5:] == ["9.47.38", "ETHIUA10", "47", "C19", "H22"]
    narrow = run("report", "kwic-names", "--width", "90", "--coordinates", "C,X,R")[0].splitlines()
    assert max(map(len, narrow)) == 90
    assert any(line.split()[-3:] == ["47", "47.38", "ETHIUA10"] for line in narrow)


@pytest.mark.parametrize("kind", ["kwic-names", "kwic-titles"])
def test_compounds_are_chosen_by_element_and_by_kind(rows, kind):
    def accessions(*options):
        return {row["accession"] for row in rows(kind, *options)}

    load_structures()
    assert accessions("--elements", "Se, Pt") == {"ACSECH10", "CEPSHC", "COPTOX"}
    organic, metallic = (accessions("--chemistry", each) for each in ("organic", "organometallic"))
    assert (len(organic), len(metallic), organic & metallic) == (17, 13, set())
    assert "EDIACU01" in organic  # Its copper is in the counter-ion.


def test_a_title_is_indexed_once_however_many_compounds_it_has(rows):
    document = make_document(title="Solvents")
    set_compounds({document.pk: [CompoundRecord(name="acetone"), CompoundRecord(name="toluene")]})
    assert keywords(rows("kwic-titles")) == ["solvents"]


def test_a_curator_adds_and_removes_stop_words(rows):
    make_document(title="A study of WHO standards")
    assert keywords(rows("kwic-titles")) == ["standards", "study"]
    save_additions("titles", {"stop_words": "Study, report", "kept_words": "WHO"}, None)
    assert keywords(rows("kwic-titles")) == ["standards", "who"]
    assert keywords(rows("kwic-titles", "--stop-words", "Standards")) == ["who"]


def test_the_titles_chemical_options_go_when_chemistry_is_hidden(as_reader):
    url = reverse("reports:options", args=["kwic-titles"])
    assert "Kind of compound" in as_reader.get(url).text
    Preferences.objects.create(shows_chemistry=False)
    assert "Kind of compound" not in as_reader.get(url).text
