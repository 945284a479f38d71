import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.chemistry.formulas import BUILT_IN, BadFormula, get_default_classified, parse
from tests.builders import shared_file

READINGS = {
    "C₆H₆": "C6 H6",
    "CH3(CH2)4OH": "C5 H12 O",
    "CH3-CH=CH2": "C3 H6",
    "(t-C4H9)3P": "C12 H27 P",
    "CDCl3": "C Cl3 D",
    "CuSO4·5H2O": "Cu O4 S, 5(H2 O)",
    "CuSO₄.5H₂O": "Cu O4 S, 5(H2 O)",
    "CuSO4.5 H2O": "Cu O4 S, 5(H2 O)",
    "CaSO4.0.5H2O": "Ca O4 S, 0.5(H2 O)",
    "CaSO4·½H2O": "Ca O4 S, 0.5(H2 O)",
    "Al2O3.2SiO2": "Al2 O3, 2(O2 Si)",
    "Fe2O3.xH2O": "Fe2 O3, x(H2 O)",
    "La1.85Sr0.15CuO4": "Cu La1.85 O4 Sr0.15",
    "C22.5 H14.5 N1": "C22.5 H14.5 N",
    "O2+": "O2 +",
    "CuO2-": "Cu O2 -",
    "Na3+": "Na3 +",
    "Fe3+": "Fe 3+",
    "Fe 3+": "Fe 3+",
    "Fe+++": "Fe 3+",
    "Fe₃⁺": "Fe3 +",
    "SO₄²⁻": "O4 S 2-",
    "SO42-": "O4 S 2-",
    "O4S-2": "O4 S 2-",
    "[Fe(CN)6]4-": "C6 Fe N6 4-",
    "Fe(OH)2+": "Fe H2 O2 +",
    "Na+Cl-": "Na +, Cl -",
    "(NH4+)2(SO4 2-)": "2(H4 N +), O4 S 2-",
    "(C2 H8 N 1+) (Br 1-)": "C2 H8 N +, Br -",
    "(C60) 0.5(C7 H8) (C H2 Cl2)": "C60, 0.5(C7 H8), C H2 Cl2",
    "C60, (C6 H6)2": "C60, 2(C6 H6)",
    "(CH3COOH)2": "C4 H8 O4",
    "(C4 H8 Zn 2+)n,2n(Cl -)": "(C4 H8 Zn 2+)n, 2n(Cl -)",
    "HO(CH2CH2O)nH": "(C2 H4 O)n, H2 O",
}


@pytest.mark.parametrize(("typed", "meant"), READINGS.items())
def test_spellings_are_read(typed, meant):
    assert str(parse(typed)) == meant


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("C6 H5 Xy", "“Xy” is not"),
        ("NaCL", "is it “Cl”"),
        ("C0 2+", "letter O"),
        ("C2(H4", "not closed"),
        ("C2H4)", "closes nothing"),
        ("C6 H6 ?", "after “C6 H6”"),
        ("(" * 50 + "C" + ")" * 50, "deep"),
        ("C" * 500, "at most 400"),
        ("((C999)999)999", "less than"),
        (" ", "empty"),
    ],
)
def test_a_fault_is_named(typed, message):
    with pytest.raises(BadFormula, match=message):
        parse(typed)


def test_formulas_file_by_element_then_charge_then_next_residue():
    filed = ["C2 H6", "C6 D6", "C6 H6", "C6 H6, H2 O", "C6 H6 -", "C6 H6 2-", "C6 H6 N", "C10 H8"]
    assert sorted(filed[1::2] + filed[::2], key=lambda text: parse(text).sort_key) == filed


def test_a_salt_is_found_whole_summed_or_by_a_residue():
    keys = parse("2(C H6 N +), O4 S 2-").search_keys
    for query in ("SO4 2-, 2CH3NH3+", "C2H12N2O4S", "CH3NH3+", "SO4"):
        assert parse(query).search_key in keys
    assert parse("SO4-").search_key not in keys


def test_the_reading_tells_a_count_from_a_charge():
    assert parse("O2+").reading == "Read as O2 (2 oxygen atoms) with charge 1+."
    assert parse("Fe3+").reading == "Read as Fe (1 iron atom) with charge 3+."


def test_pieces_are_lowered_and_raised():
    assert parse("O4 S 2-").pieces == [("O", ""), ("4", "sub"), ("S", ""), ("2−", "sup")]


@pytest.mark.parametrize(
    ("typed", "classified"),
    [
        ("C H Cl3, C10 H9 N +, C F3 O3 S -, C10 H8", [2, 4]),
        ("H2 O, C6 H6", [2]),
        ("H2 O, Cu O4 S", [2]),
        ("H2 O, H3 N", [1]),
    ],
)
def test_solvents_are_classified_only_for_want_of_more(typed, classified):
    assert get_default_classified(parse(typed)) == classified


def test_the_list_of_solvents_can_be_extended():
    assert get_default_classified(parse("C10 H8, C60"), [*BUILT_IN, "C10H8", "slip"]) == [2]


def test_allens_formulas_are_written_as_he_prints_them():
    for line in shared_file("examples/structures.jsonl").read_text().splitlines():
        formula = json.loads(line)["compounds"][0]["formula"]
        assert str(parse(formula)) == formula


PARTS = [*"CHOn x()[]+-.,·^_/012₂²⁺½=", "Fe", "H2O", "(CH2)", "2+", "0.5", "999", ")n", ", "]


@settings(derandomize=True, max_examples=600, deadline=None)
@given(st.lists(st.sampled_from(PARTS), max_size=12).map("".join) | st.text(max_size=20))
def test_any_text_is_refused_or_read_as_what_reads_back_the_same(text):
    try:
        formula = parse(text)
    except BadFormula:
        return
    assert parse(str(formula)) == formula
    assert formula.sort_key and formula.search_key in formula.search_keys
