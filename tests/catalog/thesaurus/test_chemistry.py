import io

import pytest
from django.core.management import CommandError

from catalog.thesaurus import filing
from catalog.thesaurus.models import Preferences, Section, Term, Vocabulary, WordList
from tests.builders import make_term, run

pytestmark = pytest.mark.django_db
LISTS = "/admin/thesaurus/wordlist/?family="


def test_pasted_names_come_back_in_order_with_their_keys(as_reader):
    page = as_reader.post("/thesaurus/file-names/", {"names": "o-Xylene\r\n2-Aminophenol"}).text
    assert page.index("<td>2-Aminophenol") < page.index("AMINOPHENOL") < page.index("<td>o-Xylene")


def test_keywords_answers_each_line_with_one_line(monkeypatch):
    names = b"acetylselenocholine iodide\n\nbenzene\n"
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(names)))
    assert run("keywords")[0] == "selenocholine\tcholine\n\nbenzene\n"


def test_fragment_works_in_an_empty_library_and_never_guesses():
    assert run("fragment", "polystyrene-co-butadiene")[0] == "Styrene (2)\nButadiene (2)\n"
    with pytest.raises(CommandError, match="not recognised"):
        run("fragment", "polyunheardofium")


def test_the_form_gets_fragments_through_the_vocabulary(as_indexer):
    make_term("Vinylbenzene (2)", synonyms=["Styrene (2)"])
    asked = {"name": "polystyrene-co-butadiene", "link": "C"}
    rows = as_indexer.post("/documents/fragment-rows/", asked).context["rows"]
    assert [(row.words, row.link) for row in rows] == [("Styrene (2)", "C"), ("Butadiene (2)", "C")]
    assert rows[0].check.assigned[0].label == "Vinylbenzene (2)"
    assert "not recognised" in as_indexer.post("/documents/fragment-rows/", {"name": "zz"}).text


def test_one_step_makes_a_family_with_its_codes(as_curator):
    top = make_term("Addition polymers", notation="01.0.0.0.00")
    for label, code in (
        ("Vinyl", "01.1.0.0.00"),
        ("Aromatic", "01.1.3.0.00"),
        ("Styrenes", "01.1.3.1.00"),
    ):
        top = make_term(label, top, notation=code)
    Vocabulary.objects.update(hierarchical_notation=True)
    asked = {"name": "Styrene", "vocabulary": top.vocabulary_id, "under 1": "Styrenes"}
    for _ in range(2):
        as_curator.post(
            "/thesaurus/family/", asked | dict.fromkeys(["0", "1", "2", "Vul ag"], "on")
        )
    assert dict(Term.objects.filter(label__endswith=")").values_list("label", "notation")) == {
        "Styrene (0)": "",
        "Styrene (1)": "01.1.3.1.01",
        "Styrene (2)": "01.1.3.1.02",
        "Styrene (Vul ag)": "",
    }
    assert top.closure_down.count() == 3


def test_a_new_filing_prefix_refiles_the_chemical_sections(as_curator):
    home = make_term("Seals").vocabulary
    section = Section.objects.create(vocabulary=home, number=2, filing_rule=filing.CHEMICAL)
    term = make_term("zeppa-Butanol", section=section)
    as_curator.post(f"{LISTS}filing", {"prefixes": "zeppa ZEP"})
    assert (term.initial, Term.objects.get(pk=term.pk).initial) == ("Z", "B")


def test_a_bad_line_in_a_word_list_is_refused_and_kept_in_the_form(as_curator):
    reply = as_curator.post(f"{LISTS}formulas", {"solvents": "Xx4"})
    assert reply.context["form"].errors and "Xx4" in reply.text
    assert not WordList.objects.exists()


@pytest.mark.parametrize(
    "address", ["/admin/", "/thesaurus/", "/documents/new/", "/search/", LISTS]
)
def test_chemistry_can_be_hidden(as_curator, address):
    make_term("Seals")
    marks = ("Add a family", "chemical names", "Fragment", "formula")
    assert any(mark in as_curator.get(address).text for mark in marks)
    Preferences.objects.create(shows_chemistry=False)
    assert not any(mark in as_curator.get(address).text for mark in marks)
