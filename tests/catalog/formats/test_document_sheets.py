import csv
from io import StringIO

import pytest

from catalog.errors import BadFile
from catalog.formats.documents import lists
from catalog.formats.documents.readers import read_documents
from catalog.formats.documents.record import TermRecord
from tests.builders import shared_file
from tests.workbooks import workbook

ROWS = [
    ["Accession", "Title", "Authors", "Year", "Terms"],
    ["1043", "Swelling of “O” rings", "Müller, P.; Ash, R.", "1967", "Acetone; Seals"],
]


def table(rows=ROWS, **dialect):
    text = StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_documents("wrong-extension.ris", data, **options)


def only(content, **options):
    [record] = read(content, **options).entries
    return record


SAVED = {
    "mark before the first name": table().encode("utf-8-sig"),
    "mark before a quoted name": table(quoting=csv.QUOTE_ALL).encode("utf-8-sig"),
    "utf-16": table(delimiter="\t").encode("utf-16"),
    "windows": table().encode("cp1252"),
    "carriage returns": table(lineterminator="\r"),
    "no last line end": table().rstrip(),
    "semicolons": table(delimiter=";"),
    "title above": "Reports, 1967\n\n" + table(),
    "empty rows": table([[""] * 5, ROWS[0], [], [""] * 5, ROWS[1], [""] * 5]),
    "capitals": table([list(map(str.upper, ROWS[0])), ROWS[1]]),
    "each row in one cell": table([[line] for line in table().splitlines()]),
    "decimals": table().replace("1043", "1043.0").replace("1967", "1967.0"),
    "thousands": table().replace("1043", '"1,043"'),
    "workbook": workbook(About=[["Our reports"]], Reports=[["Title above"], *ROWS]),
}


@pytest.mark.parametrize("way", SAVED)
def test_every_way_of_saving_gives_the_same_record(way):
    record, clean = only(SAVED[way]), only(table())
    record.line = clean.line
    assert record == clean
    assert (clean.accession, clean.authors) == ("1043", ["Müller, P.", "Ash, R."])


def test_the_choice_of_encoding_is_reported():
    assert read(SAVED["windows"]).read_as == "CSV, cp1252"


@pytest.mark.parametrize(
    ("written", "names"),
    [
        ("Ash, P.J.", ["Ash, P.J."]),
        ("Ash, Peter John", ["Ash, Peter John"]),
        ("Ash, P., Jr.", ["Ash, P., Jr."]),
        ("Ash PJ, de la Birch R.", ["Ash PJ", "de la Birch R"]),
        ("Ash P.J., Birch R.-S.", ["Ash P.J.", "Birch R.-S."]),
        ("Ash, P.J., Birch, R.", ["Ash, P.J.", "Birch, R."]),
        ("P. Ash, R. Birch and S. Cole", ["P. Ash", "R. Birch", "S. Cole"]),
        ("Ash, Peter and Birch, Rose", ["Ash, Peter", "Birch, Rose"]),
        ("Ash, P.//Birch, R.", ["Ash, P.", "Birch, R."]),
        ("Ministry of Food and Health", ["Ministry of Food and Health"]),
        ("Rubber Products, Inc.", ["Rubber Products, Inc."]),
    ],
)
def test_authors_are_divided_as_each_database_divides_them(written, names):
    assert lists.split_authors(written) == names


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (
            "Authors,Title,Year,Source title,Page start,Page end,Index Keywords,Source,EID",
            "Ash P.,T,1967,J,3,9,Seals,Scopus,2-s2.0-1",
        ),
        ("PT\tAU\tTI\tSO\tID\tPY\tBP\tEP\tUT", "J\tAsh P.\tT\tJ\tSeals\t1967\t3\t9\tWOS:1"),
        (
            "Reference Type,Author,Year,Title,Secondary Title,Pages,Keywords,Accession Number",
            "Journal Article,Ash P.,1967,T,J,3-9,Seals,123",
        ),
    ],
    ids=["Scopus", "Web of Science", "EndNote"],
)
def test_a_database_s_columns_are_known_and_its_number_is_not_ours(header, row):
    record = only(f"{header}\n{row}")
    assert (record.title, record.authors, record.journal) == ("T", ["Ash, P."], "J")
    assert (record.year, record.pages, record.terms) == (1967, "3-9", [TermRecord("Seals")])
    assert record.accession == ""


def test_a_foreign_accession_number_is_kept_and_can_be_claimed():
    text = "Title,Accession Number\nT,WOS:0001"
    assert only(text).extra == {"Accession Number": "WOS:0001"}
    assert "another database" in read(text).warnings[0]
    assert only(text, columns={"Accession Number": "accession"}).accession == "WOS:0001"


def test_emtree_terms_are_divided_by_commas_but_chemical_names_are_not():
    record = only('Title,Emtree Drug Index Terms (Major Focus)\nT,"1,2 diol, N,N-dimethylurea"')
    assert record.terms == [
        TermRecord("1,2 diol", major=True),
        TermRecord("N,N-dimethylurea", major=True),
    ]


def test_emtree_subheadings_are_roles():
    record = only('Title,Emtree Medical Index Terms\nT,"asthma (diagnosis, therapy), iron (II)"')
    assert [(term.term, term.role) for term in record.terms] == [
        ("asthma", "diagnosis"),
        ("asthma", "therapy"),
        ("iron (II)", ""),
    ]


def test_commas_between_terms_are_asked_about():
    text = 'Title,Keywords\nT,"Acetone, Seals"'
    assert not read(text).columns[1].sure
    assert len(only(text, columns={"Keywords": "comma_terms"}).terms) == 2


def test_unknown_columns_can_be_matched():
    text = "Otsikko;Vuosi;Hylly\nT;1967;B2"
    file = read(text)
    assert isinstance(file.entries[0], BadFile)
    assert file.columns[1] == ("Vuosi", "", False, ("1967",))
    record = only(text, columns={"Otsikko": "title", "Vuosi": "year"})
    assert (record.title, record.year, record.extra) == ("T", 1967, {"Hylly": "B2"})


@pytest.mark.parametrize(
    "date",
    ["1967-08-31", "1967/8", "19670831", "31 Aug 1967", "August 1, 1967", "8/31/1967", "1.8.1967"],
)
def test_date_spellings(date):
    record = only(table([["Title", "Date"], ["T", date]]))
    assert (record.year, record.month, record.warnings) == (1967, 8, [])


def test_an_ambiguous_date_is_named_unless_its_column_tells_the_order():
    record = only("Title,Date\nT,01/02/1967")
    assert (record.year, record.month) == (1967, None)
    assert "“01/02/1967” could be day or month first" in record.warnings[0]
    assert read("Title,Date\nT,01/02/1967\nU,31/08/1967").entries[0].month == 2


def test_a_rounded_accession_number_is_a_bad_record():
    assert "rounded" in only("Accession,Title\n1.23E+11,T").reason


def test_titles_with_uris_need_no_header():
    first, second = read('"A" title\t<http://x.example/1> <http://x.example/2>\nB\t').entries
    assert (first.title, first.line, second.terms) == ('"A" title', 1, [])
    assert [term.uri for term in first.terms] == ["http://x.example/1", "http://x.example/2"]


@pytest.mark.parametrize(
    ("name", "count", "author", "year", "volume"),
    [
        ("records/csv/zotero.csv", 10, ["Yang, Z."], 2024, "15"),
        ("records/csv/embase.csv", 10, ["Yang, Z."], 2024, "15"),
        ("records/csv/pubmed.csv", 10, ["Griffin, DK"], 2020, "63"),
        ("corpus/yso-archaeology-documents.tsv", 6404, [], None, ""),
    ],
)
def test_real_exports(name, count, author, year, volume):
    entries = read(shared_file(f"data/{name}").read_bytes()).entries
    assert sum(bool(record.title) and not record.accession for record in entries) == count
    assert (entries[0].authors[:1], entries[0].year, entries[0].volume) == (author, year, volume)


def test_rows_of_postings_are_one_document_with_roles_and_links():
    rows = "accession,title,term,role,link\n7,Swelling,Seals,1.0,A\n8,Other,Belts,,\n7,,Acetone,2,B"
    first, _ = read(rows).entries
    assert first.terms == [TermRecord("Seals", "1", "A"), TermRecord("Acetone", "2", "B")]
    assert not first.url and not first.extra


@pytest.mark.parametrize("second", ["7,Another title,Belts", "7,Swelling,Seals"])
def test_a_conflicting_or_repeated_row_stays_apart_to_be_reported(second):
    assert len(read(f"accession,title,term\n7,Swelling,Seals\n{second}").entries) == 2


def test_a_link_column_of_addresses_is_the_url():
    assert only("title,term,link\nSwelling,Seals,https://example.org/7").url.endswith("/7")
