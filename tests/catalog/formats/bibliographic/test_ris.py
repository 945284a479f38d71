import pytest

from catalog.errors import BadFile
from catalog.formats.documents.readers import read_documents

ONE = "TY  - JOUR\nTI  - Seals\nAU  - Roe, A.\nPY  - 1967\nKW  - Rubber\nER  - \n"
TWO = ONE.replace("Seals", "Belts")


def read(text):
    return read_documents("x.txt", text.encode()).entries


def with_lines(lines):
    return read(ONE.replace("ER  -", f"{lines}\nER  -"))[0]


@pytest.mark.parametrize(
    "text",
    [
        f"Record #1 of 2\nProvider: A publisher\n{ONE}\nRecord #2 of 2\n{TWO}",
        f"{ONE}NL  - stray\nKW  - stray\n2.\n{TWO}17\nER  -\n",
        f"<1. >\n{ONE}<2. >\n{TWO}",
        (ONE + TWO).rstrip(),
        f"\ufeff{ONE}\ufeff{TWO}",
        (ONE + TWO).replace("  - ", " - "),
        (ONE + TWO).replace("\n", "\r\n\r\n"),
    ],
)
def test_what_lies_between_records_changes_nothing(text):
    found = [(r.title, r.authors, [t.term for t in r.terms], r.extra) for r in read(text)]
    assert found == [(title, ["Roe, A."], ["Rubber"], {}) for title in ("Seals", "Belts")]


def test_untagged_lines_are_more_keywords():
    record = with_lines("KW  - Asthma\nUV-visible\nFailure, Chronic; Belts")
    labels = [term.term for term in record.terms]
    assert labels == ["Rubber", "Asthma", "UV-visible", "Failure, Chronic", "Belts"]


def test_a_wrapped_abstract_is_joined_and_loses_its_html():
    record = with_lines("AB  - CO<sub>2</sub> &amp; <i>E. coli</i> at\np < 0.05.")
    assert record.abstract == "CO₂ & E. coli at p < 0.05."


@pytest.mark.parametrize(
    ("lines", "pmid"),
    [
        ("DB  - Scopus\nC2  - 42", "42"),
        ("DB  - Embase\nC5  - 42", "42"),
        ("DP  - NLM\nAN  - 42\nC2  - 7", "42"),
        ("DB  - Ovid MEDLINE(R)\nID  - 42", "42"),
        ("DB  - CAPLUS\nAN  - 42\nID  - 7", ""),
    ],
)
def test_the_number_in_another_database_is_never_the_accession_number(lines, pmid):
    record = with_lines(lines)
    assert (record.accession, record.pmid) == ("", pmid)


def test_fields_with_no_place_are_kept():
    record = with_lines("PB  - A press\nZZ  - odd\nDO  - n/a")
    assert record.extra == {"Publisher": "A press", "ZZ": "odd", "DOI as given": "n/a"}


def test_a_record_that_is_cut_short_is_named_by_its_line():
    whole, cut = read(ONE + TWO[:25])
    assert whole.title == "Seals"
    assert isinstance(cut, BadFile) and cut.line == 7


def test_a_missing_first_or_last_line_loses_no_record():
    records = read(ONE.replace("ER  - \n", "") + TWO + ONE.replace("TY  - JOUR\n", ""))
    assert [record.title for record in records] == ["Seals", "Belts", "Seals"]
    assert "no ER" in records[0].warnings[0]
