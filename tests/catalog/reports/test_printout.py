import io
import multiprocessing
import re
import shutil
import subprocess
import tempfile

import pikepdf
import pytest

from catalog.documents.models import Document
from catalog.reports.fixed_width import flush_left
from catalog.reports.index import Index
from catalog.reports.layout import IndexEntry, Layout
from catalog.reports.output_formats import OUTPUT_FORMATS
from catalog.reports.pdf import document, typesetter
from catalog.reports.pdf.first_page import list_first_page_lines, render_first_page_pdf
from catalog.reports.pdf.page_layout import lay_out_pages
from catalog.reports.printout import Printout
from catalog.reports.selection import Selection

pytestmark = [pytest.mark.slow, pytest.mark.django_db]


def printout(lines, layout, progress=None):
    class Listing(Index):
        title = "Listing"

        def rows(self):
            return iter(lines)

        def record(self, row):
            return {"line": row}

        def layout(self):
            return layout

        def entries(self, rows):
            return (IndexEntry([row], row.split()[0]) for row in rows)

    return Printout(Listing(Selection(Document.objects.all())), progress=progress)


def numbered(count):
    return [f"line{number}" for number in range(count)]


def test_columns_read_downwards_and_the_running_head_spans_them():
    leaves = list(lay_out_pages(printout(numbered(400), Layout(20))))
    columns = [column for leaf in leaves for column in leaf.columns]
    assert [line.text for column in columns for line in column.lines] == numbered(400)
    assert len(leaves[0].columns) == 4
    assert (leaves[0].first, leaves[-1].last) == ("line0", "line399")


def test_two_copies_stand_side_by_side():
    lines = list_first_page_lines(printout(numbered(2), Layout(90, copies=2)))
    assert lines[-1].text.split() == ["line1", "line1"]


def test_the_first_page_is_typeset_alone():
    with pikepdf.open(
        io.BytesIO(render_first_page_pdf(printout(numbered(400), Layout(90))))
    ) as pdf:
        assert len(pdf.pages) == 1


def test_progress_ends_at_the_count_of_pages():
    told = []
    b"".join(
        document.write_pdf(printout(numbered(100), Layout(90), lambda *both: told.append(both)))
    )
    assert told[-1] == (2, 2)


def test_cancelling_leaves_no_process_and_no_file(monkeypatch, tmp_path):
    def cancel(done, total):
        if total:
            raise InterruptedError

    monkeypatch.setattr(document, "PAGES_PER_BATCH", 1)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(InterruptedError):
        list(OUTPUT_FORMATS["pdf"].produce(printout(numbered(400), Layout(90), cancel)))
    assert not multiprocessing.active_children()
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
@pytest.mark.parametrize("indent", [0, 15])  # Deeply indented lines are set from the right.
def test_a_column_stays_in_line_after_any_script(indent):
    names = [
        "plain",
        "x" * 69,
        "漢字かな",
        "q\u0323\u0307",
        "שלום עולם",
        "Ⅷ⟶℃",
        "a\u202eb",
        "H₂SO₄",
    ]
    lines = [" " * indent + flush_left(name, 70) + "END" for name in names]
    pdf = render_first_page_pdf(printout(lines, Layout(90)))
    found = subprocess.run(["pdftotext", "-bbox", "-", "-"], input=pdf, capture_output=True).stdout
    places = [float(x) for x in re.findall(r'xMin="([\d.]+)"[^>]*>END<', found.decode())]
    assert len(places) == len(names)
    assert max(places) - min(places) < 0.1


def test_greek_cyrillic_and_subscripts_come_from_our_own_fonts():
    pdf = render_first_page_pdf(printout(["β-Лактам H₂SO₄ Ⅷ"], Layout(90)))
    with pikepdf.open(io.BytesIO(pdf)) as opened:
        fonts = [str(font.BaseFont) for font in opened.pages[0].Resources.Font.values()]
    assert fonts
    assert all("Index" in name for name in fonts)


def test_a_file_named_in_the_page_is_not_embedded(tmp_path):
    (tmp_path / "note.txt").write_text("private")
    pdf = typesetter.typeset(f'<link rel="attachment" href="{(tmp_path / "note.txt").as_uri()}">')
    with pikepdf.open(io.BytesIO(pdf)) as opened:
        assert not opened.attachments
