import pytest

from catalog import names
from catalog.documents.importing.citation_keys import make_author_key
from catalog.documents.models import Document
from catalog.formats.documents.bibliographic import medline
from catalog.formats.documents.bibliographic.bibtex_names import read_names
from catalog.formats.documents.lists import split_authors
from catalog.reports.compiling.authorship import list_authorships
from sdi.who_knows import find_experts_by_term, set_listed
from tests.builders import make_document, make_term, make_user
from tests.sdi.builders import make_profile


@pytest.mark.parametrize(
    "written",
    ["van der Waals, J. D., Jr.", "J. D. van der Waals Jr.", "Waals Jr., J. D. van der"],
)
def test_every_word_order_gives_the_same_parts(written):
    name = names.read_name(written)
    assert (name.surname, name.forenames) == ("Waals", ["j", "d"])
    assert (name.particle, name.suffix) == ("van der", "Jr.")


@pytest.mark.parametrize(
    ("written", "is_corporate"),
    [
        ("World Health Organization", True),
        ("Alexion, Inc", True),
        ("Board, J.", False),
        ("Plato", False),
    ],
)
def test_an_organisation_is_told_from_a_person(written, is_corporate):
    assert names.read_name(written).is_corporate is is_corporate


def test_an_abbreviated_particle_is_no_initial():
    name = names.read_name("D. v. d. Spoel")
    assert (name.heading, name.forenames) == ("Spoel, D. v. d.", ["d"])
    assert read_names("D. v. d. Spoel") == ["v. d. Spoel, D."]


@pytest.mark.parametrize(
    ("one", "other", "may_be_same"),
    [
        ("Adams Jr, H. P.", "Adams HP", True),
        ("Adams Jr, H.", "Warner Jr, H.", False),
        ("Brown, R., Jr.", "Brown, R. D.", True),
        ("D. van der Helm", "van der Helm, D. A.", True),
        ("Ewa Pacholska-Dudziak", "Pacholska-Dudziak, Ewa M.", True),
        ("Jean d'Alembert", "D'Alembert, J.", True),
        ("Wei WANG", "Wang, Wei", True),
        ("SMITH, JOHN", "SMITH, JANE", False),
    ],
)
def test_duplicates_are_compared_by_surname_and_forenames(one, other, may_be_same):
    assert make_author_key(one).may_be(make_author_key(other)) is may_be_same


@pytest.mark.parametrize(
    ("source", "stored"),
    [
        ("Horvath PJ Jr", "Horvath, PJ, Jr"),
        ("Horvath P. J.", "Horvath, P. J."),
        ("John Smith 3rd", "Smith, John, 3rd"),
        ("Wei WANG", "WANG, Wei"),
    ],
)
def test_bibtex_finds_initials_and_suffixes_as_the_index_does(source, stored):
    assert read_names(source) == [stored]


@pytest.mark.parametrize(
    ("written", "stored"),
    [("Horvath PJ Jr", "Horvath, PJ Jr"), ("Xu J.", "Xu J."), ("Vries JA 3rd", "Vries JA 3rd")],
)
def test_medline_inverts_only_its_own_short_form(written, stored):
    assert medline.read_record([("AU", written)], 1).authors == [stored]


def test_a_list_keeps_suffixes_and_initials_with_their_names():
    assert split_authors("Ash, P., Jnr, Birch, Yu.") == ["Ash, P., Jnr", "Birch, Yu."]
    assert split_authors("Ash P, Birch SR") == ["Ash P", "Birch SR"]


def test_a_search_tries_the_surname_first_and_last():
    assert "Paul Horvath" in names.list_search_forms("Horvath, Paul")
    assert {"Horvath P J", "PJ Horvath"} <= names.list_search_forms("Horvath PJ")


def test_who_knows_what_files_people_as_the_author_index_does(db):
    term = make_term("Seals")
    surnames = ["Åström", "van der Helm", "Smith"]
    for number, surname in enumerate(reversed(surnames)):
        person = make_user(f"reader{number}")
        person.first_name, person.last_name = "Ann", surname
        person.save()
        make_profile(person, (term, 9))
        set_listed(person, True)
    experts = find_experts_by_term()[term]
    assert [expert.person.last_name for expert in experts] == surnames


@pytest.mark.parametrize(
    ("written", "surname"),
    [
        *[(name, "WANG") for name in ("Wei WANG", "WANG Wei", "Xiao Ming WANG")],
        *[("Jun LI", "LI"), ("Min-Jun KIM", "KIM"), ("DUPONT Jean", "DUPONT")],
        *[("Berg PAJM", "Berg"), ("Smith LI", "Smith"), ("PJ Horvath", "Horvath")],
        *[("Birch JR", "Birch"), ("Birch, JR", "Birch"), ("de Wit JR", "Wit")],
    ],
)
def test_capitals_are_told_to_be_a_surname_or_initials(written, surname):
    assert names.read_name(written).surname == surname


def test_initials_that_spell_a_suffix_do_not_join_two_authors():
    assert split_authors("Ash P, Birch JR") == ["Ash P", "Birch JR"]
    assert split_authors("Ash II, de Wit JR") == ["Ash II", "de Wit JR"]
    assert split_authors("Ash P Jr, Birch R") == ["Ash P Jr", "Birch R"]


@pytest.mark.parametrize(
    ("written", "stored"),
    [
        *[(name, "Zeller, P.") for name in ("P. Zeller", "Zeller P.", "P.Zeller", "Zeller, P.")],
        ("Ash PJ Jr", "Ash, PJ, Jr"),
        ("Peter J. Ash", "Ash, Peter J."),
        ("Wei WANG", "WANG, Wei"),
        *[(name, name) for name in ("Siemens AG", "Dow Corning", "NASA Langley", "US Navy")],
        *[(name, name) for name in ("U.S. Geological Survey", "Plato", "Alexion, Inc")],
    ],
)
def test_only_a_name_that_is_plainly_personal_is_inverted(written, stored):
    assert names.invert_name(written) == stored


def test_spellings_that_differ_in_punctuation_share_a_heading(db):
    for written in ("P. Zeller", "Zeller P.", "Zeller P", "Zeller, P.", "Zeller, Paul"):
        make_document(authors=[written])
    authorships = list_authorships(Document.objects.all())
    assert [(name.heading, len(papers)) for name, papers in authorships] == [
        ("Zeller, P.", 4),
        ("Zeller, Paul", 1),
    ]
