import pytest

from catalog.errors import BadFile
from catalog.formats.documents.cards import writer
from catalog.formats.documents.readers import read_documents
from catalog.formats.documents.record import DocumentRecord, TermRecord

INDEX = f" 2{'Acetone':54}   01A {'1043':>8}"
BIBLIOGRAPHIC = f"12{'Ash, P.; Birch, R.':54}0867 P-1201  R {'1043':>8}"
PRIMARY = "A0001FSASHWORTHJCSO 91  20907CHAB  1 1420D07SIST"
LONG = "The swelling of nitrile rubber seals in ketones and in esters at low temperatures"


def text_card(text, sequence, action="2"):
    return f"2{action}{text:67}{sequence:02}{'1043':>8}"


def read(*cards):
    return read_documents("deck", "\n".join(cards).encode())


def test_horvath_s_three_cards_make_one_record():
    [record] = read(text_card("It swells.", 2), INDEX, text_card("Seals", 1), BIBLIOGRAPHIC).entries
    assert (record.accession, record.title, record.abstract) == ("1043", "Seals", "It swells.")
    assert (record.month, record.year, record.project, record.type) == (8, 1967, "P-1201", "R")
    assert record.authors == ["Ash, P.", "Birch, R."]
    assert record.terms == [TermRecord("Acetone", "1", "A")]


@pytest.mark.parametrize("cut", [64, 67])
def test_a_title_runs_on_between_words_or_inside_one(cut):
    [record] = read(text_card(LONG[:cut], 1), text_card(LONG[cut:], 2)).entries
    assert (record.title, record.abstract) == (LONG, "")


def test_a_deletion_card_cancels_an_earlier_card():
    deleting = f"11{'':69}{'1043':>8}"
    cards = BIBLIOGRAPHIC, text_card("Seals", 1), text_card("Wrong", 2), text_card("", 2, "1")
    [record] = read(*cards, deleting).entries
    assert (record.title, record.abstract, record.authors) == ("Seals", "", [])


def test_a_deletion_that_cannot_be_made_is_named():
    assert "Line 2 deletes" in read(INDEX, text_card("", 2, "1")).warnings[0]
    with pytest.raises(BadFile, match="only deletes"):
        read(text_card("", 2, "1"))


@pytest.mark.parametrize("bad", [INDEX[:40], BIBLIOGRAPHIC.replace("0867", "1367")])
def test_a_mispunched_card_is_named_by_its_line(bad):
    [fault] = [each for each in read(INDEX, bad).entries if isinstance(each, BadFile)]
    assert fault.line == 2


def test_punched_cards_read_back():
    record = DocumentRecord(accession="1043", title=LONG, abstract=" ".join([LONG] * 9), line=1)
    record.year, record.authors, record.terms = 1967, ["Ash, P."], [TermRecord("-OH", "0", "B")]
    cards = [card.rstrip("\n") for card in writer.write([record], pytest.fail)]
    assert {len(card) for card in cards} == {80}
    assert read(*cards).entries == [record]


def test_what_does_not_fit_on_cards_is_named():
    records = [
        DocumentRecord(accession="1", year=2024, doi="10.1/x", terms=[TermRecord("x" * 55)]),
        DocumentRecord(accession="123456789"),
    ]
    warnings = []
    assert len(list(writer.write(records, warnings.append))) == 1
    assert all(part in " ".join(warnings) for part in ("2024", "x" * 55, "123456789", "DOI (1)"))


def test_kirschner_s_primary_card():
    [record] = read(PRIMARY).entries
    assert (record.accession, record.authors, record.coden) == ("A0001", ["ASHWORTH, F.S."], "JCSO")
    assert (record.volume, record.pages, record.year) == ("91", "209", 1907)
    assert record.abstract_reference == "CHAB 1, 1420D (1907)"
    assert record.terms == [TermRecord("SI"), TermRecord("ST")]


def test_supplementary_cards_complete_the_primary_card():
    texts = ("ASHWORTHY FS  BIRCH R", "J. CHEM. SOC., 91, 209 (1907)", "DERIVATIVES OF SILICON")
    cards = [f"{text:72}A000101{kind}" for kind, text in enumerate(texts, 1)]
    [record] = read(PRIMARY, *cards, f"{'A0001':44}QC").entries
    assert (record.title, record.journal) == (texts[2], "J. CHEM. SOC.")
    assert record.authors == ["ASHWORTHY FS", "BIRCH R"]
    assert [term.term for term in record.terms] == ["SI", "ST", "QC"]


def test_two_primary_cards_with_one_number_conflict():
    assert "Conflict" in read(PRIMARY, PRIMARY.replace("209", "777")).entries[0].reason


@pytest.mark.parametrize(
    ("punched", "numbers"), [("00001043", ["1043"]), ("   01043", ["1043", "01043"])]
)
def test_zeros_that_fill_the_columns_are_no_part_of_the_number(punched, numbers):
    entries = read(BIBLIOGRAPHIC, INDEX.replace("    1043", punched)).entries
    assert [record.accession for record in entries] == numbers
