from hypothesis import given
from hypothesis import strategies as st

from catalog.thesaurus.codes import term_code_sequence
from catalog.thesaurus.codes.term_codes import assign_term_codes, find_terms_by_code, renumber
from catalog.thesaurus.editing.terms import ClusterChange, EntryTermData, save_term
from catalog.thesaurus.models import EntryTerm, Term
from catalog.thesaurus.vocabularies import ensure_vocabulary
from tests.builders import make_entry, make_term, shared_file


def codes():
    rows = [*Term.objects.all(), *EntryTerm.objects.all()]
    rows.sort(key=lambda row: bytes(row.filing_key))
    return {row.label: row.term_code for row in rows}


def rises(values):
    return list(values) == sorted(set(values))


@given(st.lists(st.none() | st.integers(0, 12) | st.integers(9_999_990, 9_999_999), max_size=30))
def test_any_file_ends_in_order_within_seven_digits(offered):
    file, taken = [None] * len(offered), {13, 14, 5_000_000}
    term_code_sequence.keep_in_order(
        file, [pair for pair in enumerate(offered) if pair[1] is not None]
    )
    term_code_sequence.fill_gaps(file, taken)
    assert rises(file)
    assert all(0 <= code <= term_code_sequence.HIGHEST_CODE and code not in taken for code in file)


def test_terms_and_references_are_numbered_in_filing_order_with_gaps(db):
    seals, belts = make_term("Seals", synonyms=["Sealants"]), make_term("Belts")
    make_entry("Sealed belts", seals, belts, kind="part")
    assert assign_term_codes(seals.vocabulary) == 4
    assert list(codes().values()) == [2_000_000, 4_000_000, 6_000_000, 8_000_000]
    assert assign_term_codes(seals.vocabulary) == 0
    found = find_terms_by_code(seals.vocabulary, [2_000_000, 6_000_000, 7])
    assert found == {2_000_000: [belts], 6_000_000: [seals, belts]}


def test_the_codes_of_horvaths_cards_are_kept_and_new_terms_go_between(db):
    cards = shared_file("examples/seals.cards").read_text().splitlines()
    punched = {card[24:].strip(): int(card[10:17]) for card in cards}
    for label, code in punched.items():
        make_term(label, term_code=code)
    assert assign_term_codes(make_term("Seams").vocabulary) == 1
    assert punched.items() < codes().items() and rises(codes().values())


def test_a_full_gap_renumbers_its_neighbours_only(db):
    for label, code in {"A": 10, "B": 90_000, "C": 100_000, "E": 100_001, "F": 110_000}.items():
        make_term(label, term_code=code)
    assign_term_codes(make_term("D").vocabulary)
    assert list(codes().values()) == [10, 90_000, 95_000, 100_000, 105_000, 110_000]


def test_terms_saved_one_by_one_into_one_gap_stay_in_order(db):
    vocabulary = make_term("Zinc", term_code=1_000).vocabulary
    for number in range(30):
        change = ClusterChange(add_entries=[EntryTermData(f"P{number} old")])
        save_term(Term(vocabulary=vocabulary, label=f"P{number}"), change)
        assert rises(codes().values())
    assert assign_term_codes(vocabulary) == 0


def test_stated_codes_outweigh_the_others(db):
    for label, code in {"A": 500, "B": 600, "C": 100}.items():
        make_term(label, term_code=code)
    assign_term_codes(ensure_vocabulary(), stated=[100])
    assert codes()["C"] == 100 and rises(codes().values())


def test_sections_numbered_apart_keep_their_codes_but_never_share_one(db):
    vocabulary = ensure_vocabulary()
    one, two = (vocabulary.sections.create(number=number) for number in (1, 2))
    for label, section, code in [("A", one, 900), ("B", two, 100), ("C", two, 900)]:
        make_term(label, section=section, term_code=code)
    assign_term_codes(vocabulary)
    assert (codes()["A"], codes()["B"]) == (900, 100) and codes()["C"] not in (100, 900)
    renumber(vocabulary)
    assert list(codes().values()) == [2_500_000, 5_000_000, 7_500_000]
