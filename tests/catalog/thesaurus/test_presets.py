import pytest

from catalog.thesaurus.codes.short_codes import find_free_short_code
from catalog.thesaurus.editing.presets import add_ejc_roles, add_elements, add_ud_connectors
from catalog.thesaurus.models import Term
from catalog.thesaurus.queries.lookup import look_up
from catalog.thesaurus.vocabularies import ensure_vocabulary
from tests.builders import make_term
from tests.catalog.thesaurus.test_admin import ADD, address, edit


@pytest.fixture
def vocabulary(db):
    return ensure_vocabulary()


def by_code():
    return list(Term.objects.order_by("term_code").values_list("label", flat=True))


def test_horvaths_sections_come_in_one_click_and_refile_what_they_hold(as_curator, vocabulary):
    imported = vocabulary.sections.create(number=2, name="Section 2")
    vocabulary.sections.create(number=3, name="Places")
    for label in ("2-Butanone", "Acetone"):
        make_term(label, section=imported)
    make_term("Belts")
    edit(as_curator, address(vocabulary), {"_continue": "sections"})
    assert "Section 3, “Places”, stays as it is" in as_curator.get(address(vocabulary)).text
    assert vocabulary.sections.count() == 6
    assert by_code() == ["Acetone", "Belts", "2-Butanone"]


def test_a_change_of_rule_or_of_section_refiles(as_curator, vocabulary):
    section = vocabulary.sections.create(number=2, name="Chemicals")
    acetone = make_term("Acetone", section=section, synonyms=["2-Propanone"])
    butanol = make_term("1-Butanol")
    edit(as_curator, address(vocabulary), {"sections-0-filing_rule": "chemical"})
    assert acetone.entry_terms.get().initial == "P"
    assert by_code() == ["1-Butanol", "Acetone"]
    edit(as_curator, address(butanol), {"section": section.pk})
    assert by_code() == ["Acetone", "1-Butanol"]


def test_a_to_z_is_narrowed_by_section(as_reader, vocabulary):
    make_term("Acetone", section=vocabulary.sections.create(number=2, name="Chemicals"))
    make_term("Adhesion", synonyms=["Adherence"])
    page = as_reader.get("/thesaurus/?section=2")
    assert [heading.label for heading in page.context["headings"]] == ["Acetone"]


def test_a_renamed_term_gives_way_and_its_neighbours_keep_their_codes(as_curator):
    renamed = make_term("Belts", term_code=100)
    make_term("Seals", term_code=200)
    edit(as_curator, address(renamed), {"label": "Straps"})
    assert by_code() == ["Seals", "Straps"]
    assert Term.objects.get(label="Seals").term_code == 200


def test_renumbering_asks_first(as_curator, vocabulary):
    make_term("Seals", term_code=1)
    as_curator.get(address(vocabulary, "renumber"))
    assert Term.objects.get().term_code == 1
    as_curator.post(address(vocabulary, "renumber"))
    assert Term.objects.get().term_code == 5_000_000


def test_the_elements_respect_existing_terms_and_codes(vocabulary):
    make_term("Amino acids", short_code="AC")
    make_term("Boron", short_code="BO")
    make_term("Metals", synonyms=["Iron"])
    sulphur = make_term("Sulphur")
    assert add_elements(vocabulary).clashes == [
        "“Boron” keeps its short code BO, not QB.",
        "FE is not given: “Iron” leads to “Metals”.",
        "“Actinium” is not given AC: “Amino acids” has it.",
    ]
    assert str(look_up("QC").terms[0]) == "Carbon"
    assert look_up("QS").terms == (sulphur,)
    assert add_elements(vocabulary).summary == "Elements added as terms: 0. Short codes given: 0."


def test_role_presets_fill_in_meanings_and_report_clashes(vocabulary):
    vocabulary.roles.create(code="1")
    assert add_ejc_roles(vocabulary) == ("Roles added: 11.", [])
    [clash] = add_ud_connectors(vocabulary).clashes
    assert clash.startswith("Role 10 keeps")
    assert vocabulary.roles.get(code="34").meaning == "Substituent on a substituent marked 23"


@pytest.mark.parametrize(
    ("label", "code"),
    [
        ("Coordination chemistry", "CC"),
        ("Stereoisomerism", "ST"),
        ("Carbon", "QC"),
        ("Seals", "SA"),
        ("Seat belts", "SA"),
        ("1984", "AA"),
    ],
)
def test_a_proposed_short_code_recalls_the_label_and_spares_the_elements(vocabulary, label, code):
    assert find_free_short_code(vocabulary, label) == code


def test_a_taken_short_code_is_refused_with_a_free_one(as_curator):
    make_term("Stereoisomerism", short_code="ST")
    page = edit(as_curator, ADD, {"label": "Straps", "short_code": "st"})
    assert "ST belongs to “Stereoisomerism”. SA is free." in page.text


def test_the_cluster_shows_use_codes_in_order_and_a_reference_shows_see(as_reader):
    geon = make_term("Geon", make_term("Resins"), synonyms=["Geon 101"], trade_name=True)
    make_term("Geon latex", geon)

    def use_codes(url):
        return [part[0] for part in as_reader.get(url).text.split('class="use-code">')[1:]]

    assert use_codes(geon.get_absolute_url()) == list("0234")
    assert use_codes(f"/thesaurus/references/{geon.entry_terms.get().pk}/") == list("16")
