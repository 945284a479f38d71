import pytest

from catalog.errors import Refusal
from catalog.thesaurus.autocomplete.completions import complete
from catalog.thesaurus.codes.notation import NotationFaultKind, apply_notation, find_notation_faults
from catalog.thesaurus.codes.notation_changes import find_next_free_code, recode_under
from catalog.thesaurus.codes.notation_scheme import find_free_code, parse_code
from catalog.thesaurus.editing.relations import relate
from catalog.thesaurus.editing.terms import ClusterChange, Neighbour, save_term
from catalog.thesaurus.models import Term, Vocabulary
from catalog.thesaurus.queries.lookup import look_up
from tests.builders import make_document, make_term, run
from tests.catalog.thesaurus.test_admin import ADD, address, edit, posts_on

CODES = {
    "Addition": "01.000.00",
    "Vinyl": "01.1.0.0.00",
    "Aromatic": "01.130.00",
    "Styrenes": "01.131.00",
    "Styrene (1)": "01.131.01",
    "Condensation": "02.000.00",
}


@pytest.fixture
def polymers(db):
    vocabulary = Vocabulary.objects.create(slug="main", name="Main", hierarchical_notation=True)
    for label, code in CODES.items():
        make_term(label, notation=code)
    assert apply_notation(vocabulary) == []
    return vocabulary


def term(label):
    return Term.objects.get(label=label)


def recode(label, notation):
    changed = term(label)
    changed.notation = notation
    save_term(changed, ClusterChange())


def test_a_code_implies_the_post_on_chain(polymers):
    assert term("Styrene (1)").notation == "01.1.3.1.01"
    assert posts_on(term("Styrene (1)")) == set(CODES) - {"Condensation"}


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ("00.1.1.2.01", "cannot be 00"),
        ("02.0.1.3.05", "second level is 0"),
        ("02.1.0.2.15", "third level is 0"),
        ("03.1.3.0.08", "fourth level is 0"),
        ("1.2.3", "not a code of five levels"),
        ("01.131.01", "The next free code is 01.1.3.1.02"),
        ("01.141.00", "needs a parent with the code 01.1.4.0.00"),
    ],
)
def test_the_form_refuses_a_bad_code_with_the_reason(as_curator, polymers, code, reason):
    assert reason in edit(as_curator, ADD, {"label": "New", "notation": code}).text
    assert not Term.objects.filter(label="New").exists()


def test_other_vocabularies_keep_free_notation(as_curator):
    edit(as_curator, ADD, {"label": "New", "notation": "02.013.05"})
    assert apply_notation(term("New").vocabulary) == []
    assert term("New").notation == "02.013.05"


def test_faulty_codes_are_named_and_still_post_as_far_as_they_can(as_curator, polymers):
    make_term("Twin", notation="01.130.00")
    make_term("Polyethers", notation="02.110.00")
    bad = make_term("Bad", notation="02.0.1.3.05")
    assert apply_notation(polymers)[1:] == [
        "The code 01.1.3.0.00 is used twice: by “Aromatic” and “Twin”.",
        "The parent code 02.1.0.0.00 is missing, above “Polyethers”.",
    ]
    assert find_notation_faults(polymers)[0][:2] == (NotationFaultKind.BAD_CODE, (bad,))
    assert posts_on(term("Polyethers")) == {"Polyethers", "Condensation"}
    assert edit(as_curator, address(bad), {"label": "Worse"}).status_code == 302

    recode("Twin", "01.140.00")
    edit(as_curator, ADD, {"label": "Oxygen chains", "notation": "02.100.00"})
    assert term("Styrenes").notation == "01.1.3.1.00"
    assert term("Polyethers").relations_out.get().target == term("Oxygen chains")
    assert len(find_notation_faults(polymers)) == 1


def test_a_code_that_would_close_a_loop_is_reported(polymers):
    relate(term("Condensation"), "post_on", make_term("Below", notation="02.100.00"))
    assert "“Below” does not post on “Condensation”" in apply_notation(polymers)[0]


def test_the_post_on_and_the_codes_below_follow_a_change_of_code(polymers):
    recode("Aromatic", "02.400.00")
    assert term("Styrene (1)").notation == "02.4.1.1.00"
    assert posts_on(term("Styrene (1)")) == set(CODES) - {"Addition", "Vinyl"}
    assert find_notation_faults(polymers) == []


def test_an_implied_post_on_cannot_be_removed_alone(polymers):
    change = ClusterChange(remove_relations=[Neighbour("post_on", term("Addition").pk)])
    with pytest.raises(Refusal, match="implies that it posts on “Addition”"):
        save_term(term("Vinyl"), change)


def test_a_moved_term_takes_the_next_free_code_under_its_new_parent(polymers):
    assert find_next_free_code(polymers, None) == "03.0.0.0.00"
    assert len(recode_under(term("Styrenes"), term("Vinyl"))) == 2
    assert term("Styrene (1)").notation == "01.1.4.1.00"
    assert "Aromatic" not in posts_on(term("Styrene (1)"))
    with pytest.raises(Refusal, match="no room for the terms below “Condensation”"):
        make_term("Polyesters", notation="02.100.00")
        recode_under(term("Condensation"), term("Styrene (1)"))


def test_a_gap_is_offered_once_the_last_number_is_taken():
    taken = {(1, number) for number in range(1, 10)}
    assert find_free_code(parse_code("01.000.00"), taken - {(1, 4)}) == (1, 4)
    with pytest.raises(Refusal, match="All 9 codes"):
        find_free_code((1,), taken)


@pytest.mark.parametrize("code", ["01.1.3.0.00", "01.130.00"])
def test_both_spellings_are_looked_up_completed_and_searched(polymers, code):
    document = make_document(term("Styrene (1)"))
    assert look_up(code).terms == (term("Aromatic"),)
    assert [found.term.label for found in complete(code[:-4])] == list(CODES)[2:5]
    assert run("search", f"code:{code}")[0].split() == [document.accession]


def test_turning_notation_on_applies_it(as_curator):
    make_term("Addition", notation="01.000.00")
    vinyl = make_term("Vinyl", notation="01.100.00")
    edit(as_curator, address(vinyl.vocabulary), {"hierarchical_notation": "on"})
    assert posts_on(vinyl) == {"Vinyl", "Addition"}
