import pytest

from catalog.errors import BadFile
from catalog.formats.documents.readers import read_documents
from catalog.formats.documents.record import TermRecord


def entries(text):
    return read_documents("file.txt", text.encode()).entries


def test_json_keys_with_no_field_are_kept():
    [record] = entries(
        '{"accession": 1043, "compounds": [{"name": "Urea"}], "extra": {"shelf": "B2"},'
        ' "terms": [{"term": "Acetone", "role": 0, "link": "A"}, "Seals"]}'
    )
    assert record.accession == "1043"
    assert record.terms == [TermRecord("Acetone", "0", "A"), TermRecord("Seals")]
    assert (record.compounds[0].name, record.extra) == ("Urea", {"shelf": "B2"})


def test_a_json_array_is_read_too():
    records = entries('[\n  {"title": "A"},\n  {"title": "B"}\n]')
    assert [(record.title, record.line) for record in records] == [("A", 2), ("B", 3)]


@pytest.mark.parametrize(
    "bad",
    [
        '{"title": "Cut',
        "[1]",
        "words",
        '{"restricted": 13}',
        '{"title": {"a": 1}}',
        '{"terms": [{}]}',
    ],
)
def test_a_bad_line_is_named_and_spoils_no_other(bad):
    first, fault, last = entries(f'{{"title": "A"}}\n{bad}\n{{"title": "C"}}\n')
    assert isinstance(fault, BadFile)
    assert (first.title, fault.line, last.title) == ("A", 2, "C")


def test_each_of_several_bad_lines_is_named():
    read = entries('oops\nagain\n {"title": "C"}')
    assert [(isinstance(each, BadFile), each.line) for each in read] == [
        (True, 1),
        (True, 2),
        (False, 3),
    ]


def test_a_row_number_is_no_accession_number():
    [record] = entries('record_id,pubmedID,Title,keywords,authors\n7,99,T,"A, b; C","X, Y; Z"')
    assert (record.accession, record.pmid, record.extra) == ("", "99", {"record_id": "7"})
    assert [term.term for term in record.terms] == ["A, b", "C"]
    assert record.authors == ["X, Y", "Z"]


def test_values_are_read_as_people_write_them():
    [record] = entries(
        "title,year,month,doi,Accession date\nT,1967.0,Aug.,https://doi.org/10.1/x,31/08/1967"
    )
    assert (record.year, record.month, record.doi) == (1967, 8, "10.1/x")
    assert str(record.accessioned) == "1967-08-31"


def test_a_filler_is_no_identifier():
    [record] = entries("title,doi,year\nT,n/a,in press")
    assert (record.doi, record.year) == ("", None)
    assert record.extra == {"doi": "n/a", "year": "in press"}


def test_an_ambiguous_date_is_not_guessed():
    [record] = entries("title,accessioned\nT,01/02/2024")
    assert (record.accessioned, record.extra) == (None, {"accessioned": "01/02/2024"})
    assert "day or month first" in record.warnings[0]


@pytest.mark.parametrize("text", ["", "Dear reader,\nthank you.", "term,broader\nSeals,Parts"])
def test_other_files_are_refused(text):
    with pytest.raises(BadFile, match=r"file\.txt"):
        entries(text)
