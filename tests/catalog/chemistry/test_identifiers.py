import pytest

from catalog.chemistry.filing import get_initial
from catalog.chemistry.identifiers import get_cas_error, normalize_cas, recognise_identifier

KEY = "LFQSCWFLJHTTHZ-UHFFFAOYSA-N"


@pytest.mark.parametrize("typed", ["64-17-5", "CAS No. 64–17–5", "000064-17-5", "64175"])
def test_a_cas_number_has_one_spelling(typed):
    assert normalize_cas(typed) == "64-17-5"


def test_the_check_digit_is_verified():
    assert get_cas_error("7732-18-5") == ""
    assert "check digit" in get_cas_error("7732-18-4")
    assert "not a CAS number" in get_cas_error("1964-05-17")


@pytest.mark.parametrize(
    ("typed", "recognised"),
    [
        ("64-17-5", ("cas", "64-17-5")),
        (f"InChIKey={KEY.lower()}", ("inchikey", KEY)),
        ("Pd(OAc)2", ("formula", "Pd(OAc)2")),
        ("NaCl", ("formula", "NaCl")),
        *((text, None) for text in ("64175", "2020-01-15", "B12", "HIV", "seat belts", "In")),
    ],
)
def test_identifiers_are_told_from_words(typed, recognised):
    assert recognise_identifier(typed) == recognised


@pytest.mark.parametrize(
    "descriptor",
    ["sn-", "(OC-6-11)-", "(SP-4-2)-", "(TBPY-5-12)-", "(Ra)-", "(1R,2Sp)-", "(aS)-", "tertiary-"],
)
def test_a_name_files_under_itself_and_not_its_descriptor(descriptor):
    assert get_initial(f"{descriptor}glycerol") == "G"
