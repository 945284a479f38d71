"""PDFs in proportional type: the dual dictionary, volumes, and the ways to finish a file."""

import io
import re
import subprocess

import pikepdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from PIL import Image

from catalog.documents.models import Document
from catalog.reports.index import get_index_class, list_indexes
from catalog.reports.indexes.author import AuthorIndex
from catalog.reports.layout import IndexEntry
from catalog.reports.pdf.first_page import render_first_page_pdf
from catalog.reports.pdf.page_drawing import draw_pages
from catalog.reports.pdf.page_model import Page, PlacedLine
from catalog.reports.pdf.paper import MIRROR_SHIFT, Finish
from catalog.reports.pdf.typeset_pages import lay_out_typeset_pages
from catalog.reports.printout import Printout
from catalog.reports.selection import Selection
from catalog.reports.typesetting.blocks import Picture
from catalog.reports.typesetting.lines import Figures, Piece
from catalog.thesaurus.models import Preferences, Vocabulary
from catalog.thesaurus.queries.preferences import read_logo
from tests.builders import make_document, make_term, run
from tests.catalog.reports.test_pdf import page_texts

pytestmark = pytest.mark.django_db


def make_printout(kind, finish=(), **options):
    index = get_index_class(kind)(Selection(Document.objects.all()), options)
    return Printout(index, finish=Finish(*finish))


def list_dictionary_lines(**options):
    (page,) = lay_out_typeset_pages(make_printout("dual-dictionary", **options))
    lines = []
    for placed in page.page.lines:
        texts = []
        for item in placed.line.items:
            if isinstance(item, Figures):
                texts += ["".join(cell) for cell in item.cells if cell[0]]
            elif isinstance(item, Piece):
                texts.append(item.text)
        lines.append(" ".join(texts))
    return [line for line in lines[lines.index("S") + 1 : -2] if line]


def make_seals(*roles):
    seals = make_term("Seals")
    for number, role in enumerate(roles, 1):
        make_document((seals, "", role), accession=str(number))


def make_png():
    png = io.BytesIO()
    Image.new("RGBA", (40, 20), (200, 0, 0, 128)).save(png, "PNG")
    return png.getvalue()


def test_a_term_is_one_heading_with_its_roles_beneath_it():
    make_seals("methods", "", "economics")
    assert list_dictionary_lines() == ["Seals", "2", "economics", "3", "methods", "1"]
    assert list_dictionary_lines(roles="none") == ["Seals", "1 2 3"]
    assert "methods Seals" in list_dictionary_lines(roles="first")


def test_short_role_codes_precede_the_term_unless_asked():
    make_seals("1", "10")
    assert list_dictionary_lines() == ["1 Seals", "1", "10 Seals", "2"]
    assert list_dictionary_lines(roles="beneath") == ["Seals", "1", "1", "10", "2"]
    assert run("report", "dual-dictionary", "--roles", "beneath")[0].count("Seals") == 1


def test_a_term_on_too_many_documents_has_only_a_count(rows):
    make_seals("a", "b", "b")
    make_document(make_term("Straps"), accession="4")
    assert rows("dual-dictionary", "--count-above", "25") == [
        {"term": "Seals", "role": None, "count": 3},
        {"term": "Straps", "role": None, "postings": ["4"]},
    ]
    assert "3 documents, not listed" in list_dictionary_lines(count_above=25)
    assert "3 documents, not listed" in run("report", "dual-dictionary", "--count-above", "25")[0]
    with pytest.raises(CommandError, match="--count-above"):
        run("report", "dual-dictionary", "--count-above", "101")


def test_numbers_end_under_the_head_of_their_last_digit():
    seals = make_term("Seals")
    for accession, link in (("1043", "A"), ("3", ""), ("TR-57", "")):
        make_document((seals, link), accession=accession)
    pdf = render_first_page_pdf(make_printout("dual-dictionary"))
    boxes = subprocess.check_output(["pdftotext", "-bbox", "-", "-"], input=pdf).decode()
    ends = {}
    for end, word in re.findall(r'xMax="([\d.]+)"[^>]*>([^<]+)</word>', boxes):
        ends.setdefault(word, []).append(float(end))
    _, head, number, _ = ends["3"]  # The others count the documents, above and at the foot.
    assert number == pytest.approx(head, abs=0.2)
    assert ends["TR-57"][0] == pytest.approx(ends["7"][0], abs=0.2)
    assert 0 < ends["1043A"][0] - number < 8


def test_a_volume_has_links_a_logo_and_what_pdfa_asks_for(tmp_path, settings):
    settings.LIBRARY_NAME = "Rubber Library"
    Preferences.objects.create(logo=make_png())
    make_seals("", "")
    path = tmp_path / "book.pdf"
    kinds = "dual-dictionary,kwic-titles,bibliography"
    run("report", "volume", "--indexes", kinds, "--title", "Seals & belts", "--pdfa", "-o", path)

    assert "Rubber Library" in page_texts(path)[0]
    with pikepdf.open(path, attempt_recovery=False) as pdf:
        assert pdf.check_pdf_syntax() == []
        _, contents, dictionary, titles, bibliography = pdf.pages
        assert [pikepdf.Page(link.Dest[0]).index for link in contents.Annots] == [2, 3, 4]
        first, second = dictionary.Annots
        assert first.Dest[0] == second.Dest[0] == titles.Annots[0].Dest[0] == bibliography.obj
        assert first.Dest[3] > second.Dest[3]
        assert first.F == contents.Annots[0].F == 4
        assert len(pdf.pages[0].Resources.XObject) == 1
        metadata = pdf.open_metadata()
        assert (metadata.pdfa_status, metadata["dc:title"]) == ("2B", "Seals & belts")
        assert (pdf.Root.Lang, pdf.docinfo.Title) == ("en", "Seals & belts")
        assert pdf.Root.OutputIntents[0].DestOutputProfile.N == 3


def test_two_sided_pages_have_mirrored_margins_and_tabs_at_the_outer_edge():
    make_document(title="Belts")
    recto, verso = [
        next(lay_out_typeset_pages(make_printout("kwic-titles", (True, True)), number)).page
        for number in (1, 2)
    ]
    assert recto.boxes[0].left - verso.boxes[0].left == 2 * MIRROR_SHIFT
    assert recto.boxes[-1].left + recto.boxes[-1].width == pytest.approx(recto.width)
    assert (verso.boxes[-1].left, verso.lines[-1].line.items[0].text) == (0, "B")


def test_the_finish_is_for_a_pdf_only():
    with pytest.raises(CommandError, match="for a PDF"):
        run("report", "author", "--pdfa", "--format", "text")


def test_the_finish_can_be_chosen_in_the_browser(as_reader):
    make_document(title="Belts")
    pdf = as_reader.get("/indexes/kwic-titles.pdf", {"pdfa": "on"}).getvalue()
    assert pikepdf.open(io.BytesIO(pdf)).open_metadata().pdfa_status == "2B"


def test_a_picture_is_drawn_at_its_place():
    svg = (
        '<svg xmlns="http://www.w3.org/2000/svg" width="28px" height="14px">'
        '<rect width="28" height="14"/></svg>'
    )
    (line,) = Picture(svg, indent=1).set_lines(20)
    pdf, _ = draw_pages([Page(100, 100, lines=[PlacedLine(10, 30, 10, line)])])
    png = subprocess.check_output(["pdftoppm", "-r", "72", "-gray", "-png", "-"], input=pdf)
    inked = Image.open(io.BytesIO(png)).convert("L").point(lambda grey: grey < 128)
    assert inked.getbbox() == pytest.approx((20, 30, 40, 40), abs=1)


def test_every_index_of_our_own_is_in_proportional_type():
    for index in list_indexes():
        if index.__module__.startswith(("catalog.", "sdi.")) and not hasattr(index, "parts"):
            assert index.has_typeset_entries(), index.kind


def test_a_subclass_with_its_own_lines_prints_them():
    class Shouted(AuthorIndex):
        def entries(self, rows):
            return (IndexEntry([row.name.heading.upper()], "") for row in rows)

    make_document(authors=["Birch, R."])
    pdf = render_first_page_pdf(Printout(Shouted(Selection(Document.objects.all()))))
    assert b"BIRCH" in subprocess.check_output(["pdftotext", "-", "-"], input=pdf)


def test_a_logo_is_uploaded_kept_and_removed(admin_client):
    address = admin_client.get("/admin/thesaurus/preferences/").url
    admin_client.post(address, {"new_logo": SimpleUploadedFile("logo.png", make_png())})
    logo = read_logo()
    assert Image.open(io.BytesIO(logo)).size == (40, 20)
    refused = admin_client.post(address, {"new_logo": SimpleUploadedFile("a.png", b"<svg/>")})
    assert "cannot be read as a picture" in refused.text
    admin_client.post(address, {})
    assert read_logo() == logo
    admin_client.post(address, {"remove_logo": "on"})
    assert read_logo() == b""


def test_the_language_asked_for_is_the_language_of_the_file():
    make_document(make_term("Seals"))
    Vocabulary.objects.update(language="fi")
    selection = Selection(Document.objects.all())
    assert Printout(AuthorIndex(selection.in_language("fi"))).language == "fi"
