import pytest

from catalog.thesaurus.models import EntryTerm
from catalog.thesaurus.queries.lookup import Outcome, look_up, look_up_in_each
from catalog.thesaurus.queries.similar_terms import find_similar_terms
from tests.builders import make_entry, make_term

pytestmark = pytest.mark.django_db


def read(typed, vocabulary=None):
    reading = look_up(typed, vocabulary)
    return reading.outcome, [term.label for term in reading.terms]


def test_synonyms_and_hidden_entries_are_exchanged():
    belts = make_term("Seat belts", synonyms=["Safety belts"])
    make_entry("Seatbelt", belts, kind=EntryTerm.Kind.HIDDEN)
    assert read("SEAT  BELTS") == (Outcome.TERM, ["Seat belts"])
    assert read("safety belts") == read("seatbelt") == (Outcome.EXCHANGED, ["Seat belts"])
    assert read("braces") == read("") == (Outcome.UNKNOWN, [])


def test_a_compound_reference_gives_all_parts_and_an_ambiguous_synonym_a_choice():
    a, b = make_term("Acrylic acid (0)"), make_term("3-Phenyl (s)")
    make_entry("Cinnamic acid (0)", a, b, kind=EntryTerm.Kind.PART)
    make_entry("Either", a, b)
    assert read("cinnamic acid (0)") == (Outcome.COMPOUND, [a.label, b.label])
    assert read("either") == (Outcome.AMBIGUOUS, [a.label, b.label])


def test_the_exact_case_wins():
    make_term("CO"), make_term("Co")
    assert read("Co") == (Outcome.TERM, ["Co"])
    assert read("co") == (Outcome.AMBIGUOUS, ["CO", "Co"])


def test_a_label_beats_a_synonym_which_beats_a_code():
    make_term("Stereoisomerism", short_code="ST", notation="01.1")
    assert read("st") == read("01.1") == (Outcome.EXCHANGED, ["Stereoisomerism"])
    make_term("Styrene", synonyms=["St"])
    assert read("ST") == (Outcome.EXCHANGED, ["Styrene"])
    make_term("St")
    assert read("ST") == (Outcome.TERM, ["St"])


def test_each_vocabulary_reads_for_itself():
    first, second = make_term("Seals"), make_term("Seals", vocabulary="zoo")
    assert look_up("seals").outcome is Outcome.AMBIGUOUS
    assert look_up("seals", second.vocabulary).terms == (second,)
    assert [reading.terms for reading in look_up_in_each("seals")] == [(first,), (second,)]


def test_near_matches_lead_through_synonyms():
    seals = make_term("Seals", synonyms=["Sealants"])
    make_term("Upholstery")
    assert find_similar_terms("saelants") == [seals]
