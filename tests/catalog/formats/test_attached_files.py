import io
import struct

import pikepdf
import pytest

from catalog import limits
from catalog.formats.files import extraction, ocr, pieces, word97
from catalog.formats.files.extraction import describe_file, extract_text
from catalog.formats.files.title_page import Properties, TextLine, describe_work
from tests.builders import shared_file
from tests.files import make_docx, make_pdf, make_scan, make_zip

pytestmark = pytest.mark.slow


@pytest.fixture
def read(tmp_path):
    def read_bytes(data, **options):
        (tmp_path / "file").write_bytes(data)
        return extract_text(tmp_path / "file", **options)

    return read_bytes


def get_words(contents):
    return " ".join(piece.text for piece in contents.pieces).split()


def describe(*lines, **properties):
    page = []
    for number, line in enumerate(lines):
        size, text = line if isinstance(line, tuple) else (10, line)
        page.append(TextLine(text, text, size, 700 - 14 * number))
    return describe_work([page], Properties(**properties))


def test_word_text_has_its_notes_and_tables_but_no_deleted_words(read):
    body = (
        "<w:p><w:r><w:t>Poly</w:t></w:r><w:r><w:t>mer</w:t><w:tab/><w:t>seal</w:t></w:r>"
        "<w:del><w:r><w:delText>gone</w:delText></w:r></w:del></w:p>"
        "<w:tbl><w:tr><w:tc><w:p><w:r><w:t>cell</w:t></w:r></w:p></w:tc></w:tr></w:tbl>"
    )
    contents = read(make_docx(body, footnotes="<w:p><w:r><w:t>note</w:t></w:r></w:p>"))
    assert get_words(contents) == ["Polymer", "seal", "cell", "note"]


@pytest.mark.parametrize(
    "data",
    [
        "Größe der Dichtung".encode("cp1252"),
        "Größe der Dichtung".encode("utf-16"),
        "Größe der".encode() + b"\0Dichtung",
        rb"{\rtf1\ansi Gr\'f6\'dfe {\b der} Dichtung}",
        make_zip({"content.xml": "<o><text:p>Größe<text:s/>der</text:p><p>Dichtung</p></o>"}),
    ],
    ids=["cp1252", "utf-16", "zero byte", "rtf", "odt"],
)
def test_other_text_files_are_read(read, data):
    assert get_words(read(data)) == ["Größe", "der", "Dichtung"]


def test_an_old_word_file_is_read_through_its_pieces():
    narrow, wide = b"Seal \x13PAGE\x147\x15\r", "Ω\x1ering".encode("utf-16-le")
    document = bytes(1024) + narrow + wide
    places = struct.pack("<3I", 0, len(narrow), len(narrow) + len(wide) // 2)
    places += struct.pack("<HIHHIH", 0, 0x40000000 + 2048, 0, 0, 1024 + len(narrow), 0)
    table = b"\x01\x01\x00\x00" + struct.pack("<BI", 2, len(places)) + places
    assert word97.read_streams(document, table).split() == ["Seal", "7", "Ω-ring"]


@pytest.mark.parametrize(
    ("data", "outcome", "message"),
    [
        (make_pdf(["Secret"], password="p"), "locked", "locked with a password"),
        (make_pdf(["Only printing is barred"], password=""), "read", ""),
        (make_pdf(["Cut short"])[:150], "damaged", "it is damaged"),
        (make_docx("<w:p><w:t>Half</w:t></w:p><"), "partly_read", "only the beginning"),
        (
            make_zip({"word/document.xml": '<!DOCTYPE a [<!ENTITY b "c">]><t>&b;</t>'}),
            "damaged",
            "",
        ),
        (b"\x89PNG\0\0", "unsupported", "only from PDF, Word"),
        (make_pdf([]), "no_text", "no text"),
        (make_scan("Words"), "scan", "scan with no text"),
    ],
    ids=["locked", "owner", "cut", "bad xml", "entity", "picture", "blank", "scan"],
)
def test_what_cannot_be_read_is_said(read, data, outcome, message):
    contents = read(data, with_ocr=False)
    assert (contents.outcome, message in contents.message) == (outcome, True)


@pytest.mark.skipif(not ocr.find_tesseract(), reason="Tesseract is not installed")
def test_tesseract_reads_a_scan(read):
    contents = read(make_scan((18, "Swelling of rubber seals")))
    assert get_words(contents) == ["Swelling", "of", "rubber", "seals"]
    assert "Tesseract read 1 scanned page" in contents.message


def test_a_scanned_page_among_others_is_named(read):
    pdf = pikepdf.open(io.BytesIO(make_pdf(["Typed"])))
    scan = pikepdf.open(io.BytesIO(make_scan("Scanned")))
    pdf.pages.extend(scan.pages)
    pdf.save(file := io.BytesIO())
    contents = read(file.getvalue(), with_ocr=False)
    assert (get_words(contents), "on page 2" in contents.message) == (["Typed"], True)


def test_a_limit_keeps_what_was_read_and_says_so(read, monkeypatch):
    monkeypatch.setattr(limits, "LONGEST_FILE_TEXT", 8)
    contents = read(make_pdf(["first"], ["second"], ["third"]))
    assert get_words(contents) == ["first", "second"]
    assert contents.message == "The file is too large, so only 2 of its 3 pages were read."
    monkeypatch.setattr(limits, "SECONDS_PER_FILE", 0)
    assert "takes too long" in read(b"words").message


def test_a_page_that_kills_the_reader_costs_no_other(read, monkeypatch):
    run_process = extraction._run_process

    def die_on_page_two(request, findings, deadline):
        run_process(request, findings, deadline)
        if request["first_page"] == 1:
            findings.end = ""
            del findings.pages[1:]

    monkeypatch.setattr(extraction, "_run_process", die_on_page_two)
    contents = read(make_pdf(["first"], ["second"], ["third"]))
    assert get_words(contents) == ["first", "third"]
    assert contents.message == "The text of page 2 could not be read."


def test_long_text_is_cut_between_words():
    for separator in " ,":
        text = separator.join(f"word{number}" for number in range(9000))
        cut = list(pieces.cut_text(text))
        assert max(map(len, cut)) <= pieces.LONGEST_PIECE
        assert " ".join(cut).replace(",", " ").split() == text.split(separator)
    assert pieces.clean_text("ﬁlm M¨obius\ud800") == "film Möbius "


def test_the_page_is_believed_before_a_template_s_properties():
    found = describe(
        (20, "Journal of Invented Seals"),
        (16, "Swelling of nitrile"),
        (16, "rubber in ketones*"),
        (12, "Anna van der Berg, P. J. Horvath and Li Wei"),
        "Department of Chemistry, Invented University",
        "doi:10.5555/seal.12.",
        "Abstract: Seals swell in ace\u00ad",
        "tone, as was shown before (doi:10.5555/other).",
        "Keywords: seals; acetone",
        title="Minutes of the board",
        authors=["jsmith"],
    )
    assert found.title == "Swelling of nitrile rubber in ketones"
    assert found.authors == ["van der Berg, Anna", "Horvath, P. J.", "Wei, Li"]
    assert found.abstract == "Seals swell in acetone, as was shown before (doi:10.5555/other)."
    assert (found.doi, found.keywords) == ("10.5555/seal.12", ["seals", "acetone"])
    assert "Minutes of the board" in found.doubts[0]


def test_properties_serve_where_the_page_says_nothing():
    found = describe("Some plain words.", title="Seals", authors=["Horvath, P.J.; Berg, Anna"])
    assert (found.title, found.authors) == ("Seals", ["Horvath, P.J.", "Berg, Anna"])
    assert describe(title="Microsoft Word - final.doc", authors=["Administrator"]) == describe()


def test_a_typed_page_has_its_title_in_the_first_lines():
    found = describe("Creep of gaskets", "in the cold", "Jane Doe and Jo Smith", "Acme Rubber")
    assert (found.title, found.authors) == (
        "Creep of gaskets in the cold",
        ["Doe, Jane", "Smith, Jo"],
    )
    subject = "A study of the creep of gaskets."
    found = describe(authors=["Doe, Jane"], subject=subject)
    assert (found.authors, found.abstract) == (["Doe, Jane"], subject)


def test_a_doubtful_doi_is_named_and_not_taken():
    found = describe((16, "Seals"), "doi:10.5555/a", "doi:10.5555/b")
    assert (found.doi, "10.5555/a, 10.5555/b" in found.doubts[0]) == ("", True)
    assert describe((16, "Seals"), "References", "doi:10.5555/a").doi == ""


@pytest.mark.parametrize(
    ("name", "title", "last_author", "doi", "abstract_end"),
    [
        ("hindawi-2010", "Patient Experiences", "McGee, Hannah M.", "/157939", "self-management."),
        ("acm-2024-two-column", "Recovering Trace", "Koziolek, Anne", ".3639130", "approaches."),
        ("bmc-2010-two-column", "Complications", "Kortbeek, John B", "-4-1", "utilized."),
    ],
)
def test_real_articles_are_described(name, title, last_author, doi, abstract_end):
    found = describe_file(shared_file(f"data/services/pdf/{name}.pdf")).description
    assert found.title.startswith(title) and found.authors[-1] == last_author
    assert found.doi.endswith(doi) and found.abstract.endswith(abstract_end)
