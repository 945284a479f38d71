import pytest

from catalog import words


@pytest.mark.parametrize(
    "filed",
    [
        ["heat", "heat-agglomeration", "heating"],
        ["ester", "éther", "furan"],
        ["P1", "P9", "P10"],
        ["2", "10", "1043", "1043A", "A1"],
        ["sea water", "seals"],
    ],
)
def test_general_filing_order(filed):
    assert sorted(set(filed), key=words.filing_key) == filed


@pytest.mark.parametrize(
    ("typed", "label"),
    [
        ("  seat   BELTS ", "Seat belts"),
        ("Styrene(2)", "Styrene (2)"),
        ("O–Rings", "O-Rings"),
        ("Crohn’s disease", "Crohn's disease"),
        ("e\u0301ther", "éther"),
        ("H₂O", "H2O"),
    ],
)
def test_matching_ignores_case_spacing_form_and_marks(typed, label):
    assert words.match_key(typed) == words.match_key(label)


def test_initial_is_the_filing_letter():
    assert [words.get_initial(text) for text in ("éther", "(+)-camphor", "3M", "…")] == list("EC##")
