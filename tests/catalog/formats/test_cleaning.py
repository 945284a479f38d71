import json
from dataclasses import replace
from datetime import date

import pytest

from catalog.formats.documents import values
from catalog.formats.documents.cleaning import clean_text
from catalog.formats.documents.readers import read_documents
from catalog.formats.documents.record import DocumentRecord, TermRecord
from catalog.formats.documents.writers import WRITERS

REPORT = DocumentRecord(
    accession="7", accessioned=date(2020, 1, 2), title="<i>Seals</i> &amp; belts", type="Report",
    authors=["Ash, P., Jr.", "Dow Corning"], year=1999, issue="2", publisher="A press",
    place="Leeds", series="Polymer Series", edition="2nd ed.", isbn="0306406152; 9780306406157",
    issn="0028-0836", report_number="TR-12", language="English", shelfmark="QX77",
    notes="First.\nSecond.", keywords=["Rubber", "cords, steel"], editors=["Birch, R.", "Cole, S."],
    other_types=["Review"], journal_abbreviation="J Seals", retracted=True,
    terms=[TermRecord("Rubber"), TermRecord("Seals")], fields={"donor": "Elm"},
)  # fmt: skip
EXPORTS = ["ris", "bibtex", "marcxml", "csljson"]


def only(text):
    (record,) = read_documents("x", text.encode()).entries
    return record


def export(name, record):
    return "".join(WRITERS[name].write([record], pytest.fail))


@pytest.mark.parametrize(
    ("written", "cleaned"),
    [
        ("CO<sub>2</sub> in <i>Hevea</i> &amp; oil", "CO₂ in Hevea & oil"),
        ("&amp;lt;p&amp;gt;One&lt;br&gt;Two", "One\nTwo"),
        ("<jats:title>Abstract</jats:title><jats:p>m<jats:sup>2</jats:sup></jats:p>", "m²"),
        ("<h4>Aim</h4> <p>Seals.</p>", "Aim: Seals."),
        ('<AbstractText Label="AIM">Seals.</AbstractText>', "AIM: Seals."),
        (r"$\alpha$-pinene \& M{\"u}ller at pH {\textgreater} 7", "α-pinene & Müller at pH > 7"),
    ],
)
def test_markup_is_cleaned(written, cleaned):
    assert clean_text(written) == cleaned


@pytest.mark.parametrize(
    "text",
    ["p < 0.05, a<b and c>d", "<a> and <c+a> slip on <111>", "R&D; AT&T", "$5 to $10", r"C:\data"],
)
def test_what_only_looks_like_markup_stays(text):
    assert clean_text(text) == text


@pytest.mark.parametrize(
    "written",
    [
        "10.5555/a(1)2.",
        "10.5555/a(1)2 [doi]",
        "(doi:10.5555/a(1)2).",
        "https://example.org/doi/10.5555%2Fa(1)2/full?x=1",
        "10.5555/a(1)2;10.5555/b",
        "10.5555/a(1) 2",
        "10.5555/a(1)2. Epub 2019",
    ],
)
def test_a_doi_loses_its_tail(written):
    assert values.read_doi(written) == "10.5555/a(1)2"


def test_a_doi_keeps_its_own_odd_signs():
    doi = "10.1002/(SICI)1097-4628(199601)59:1<1::AID-APP1>3.0.CO;2-#"
    assert values.read_doi(doi) == values.read_doi(f"https://doi.org/{doi}") == doi


@pytest.mark.parametrize(
    "text", ["title,doi\nT,10.5555/a LK - b", "TY  - JOUR\nDO  - 10.5555/a LK - b\nER  - "]
)
def test_words_after_a_doi_are_kept_with_a_warning(text):
    record = only(text)
    assert (record.doi, list(record.extra.values())) == ("10.5555/a", ["10.5555/a LK - b"])
    assert "LK - b" in record.warnings[0]


def test_bibtex_s_escaped_markup_is_cleaned():
    title = r"{\textless}i{\textgreater}Hevea{\textless}/i{\textgreater} {\textbar} oil"
    assert only(f"@article{{a,title={{{title}}}}}").title == "Hevea | oil"


def test_quotation_marks_that_were_not_doubled_are_read():
    record = only('title,journal,abstract\n"T","On "Rubber, a Tool"","Swell, then leak."')
    assert (record.journal, record.abstract) == ('On "Rubber, a Tool"', "Swell, then leak.")


@pytest.mark.parametrize("name", EXPORTS)
def test_every_field_comes_back_from_an_export_as_it_was(name):
    assert replace(only(export(name, REPORT)), line=None) == REPORT


@pytest.mark.parametrize("name", EXPORTS)
def test_other_programs_find_the_fields_without_our_notes(name):
    record = only(export(name, REPORT).replace("Dualdex", "Other"))
    for field in ("publisher", "place", "series", "edition", "shelfmark", "editors", "isbn"):
        assert getattr(record, field) == getattr(REPORT, field)
    assert (record.report_number, record.issn, record.type) == ("TR-12", "0028-0836", "Report")
    assert "Review" in record.other_types
    assert "Rubber" in record.keywords


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("ris", ["TY  - CHAP", "AU  - Zeller, P.", "EP  - 738"]),
        ("bibtex", ["@incollection", "author = {Zeller, P.}"]),
        ("marcxml", ["naa", 'ind1="1" ind2=" ">\n    <subfield code="a">Zeller, P.']),
        ("csljson", ['"chapter"', '"family": "Zeller"']),
    ],
)
def test_a_stored_chapter_exports_as_a_chapter_by_a_person(name, expected):
    record = DocumentRecord(type="bookSection", journal="J", authors=["P. Zeller"], pages="737-8")
    text = export(name, record)
    assert [part for part in expected if part not in text] == []


def test_no_records_are_an_empty_csl_list():
    assert json.loads("".join(WRITERS["csljson"].write([], pytest.fail))) == []


def test_a_book_s_series_is_no_journal():
    record = only("TY  - BOOK\nTI  - Rubber\nT2  - Polymer Series\nER  - ")
    assert (record.series, record.journal) == ("Polymer Series", "")


def test_a_report_s_number_is_no_issue():
    record = only("@techreport{a, title={T}, number={TR-12}, institution={A lab}}")
    assert (record.report_number, record.issue, record.publisher) == ("TR-12", "", "A lab")


def test_pubmed_gives_every_type_its_keywords_and_a_retraction():
    record = only(
        "PMID- 1\nTI  - T\nPT  - Journal Article\nPT  - Review\nJT  - Journal of Seals\n"
        "TA  - J Seals\nOT  - gaskets\nRIN - J Seals. 2021\n"
    )
    assert (record.other_types, record.journal_abbreviation) == (["Review"], "J Seals")
    assert (record.keywords, record.terms) == (["gaskets"], [TermRecord("gaskets")])
    assert record.retracted


@pytest.mark.parametrize(
    ("written", "stored"),
    [
        (["Ash, P.", "Dow Corning"], ["Ash, P.", "Dow Corning"]),
        (["Peter Ash, Jr.", "Rosa Birch"], ["Ash, Peter, Jr.", "Birch, Rosa"]),
    ],
)
def test_a_name_without_a_comma_among_inverted_ones_is_a_firm(written, stored):
    data = "TY  - JOUR\nTI  - Seals\n" + "".join(f"AU  - {name}\n" for name in written) + "ER  - "
    assert read_documents("a.ris", data.encode()).entries[0].authors == stored
