import shutil
import subprocess

import pikepdf
import pytest

from catalog.reports.pdf import document, typesetter
from tests.builders import make_document, make_term, run

pytestmark = [pytest.mark.slow, pytest.mark.django_db]


def page_texts(path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    done = subprocess.run(["pdftotext", "-layout", path, "-"], capture_output=True, check=True)
    return done.stdout.decode().split("\f")[:-1]


def test_gatherings_join_in_order_with_running_numbers_and_bookmarks(tmp_path, monkeypatch):
    monkeypatch.setattr(document, "TYPESET_PAGES_PER_BATCH", 1)
    keywords = [f"{letter}x{number}" for letter in "ab" for number in range(80)]
    for keyword in keywords:
        make_document(title=keyword)
    run("report", "kwic-titles", "-o", tmp_path / "kwic.pdf")

    with pikepdf.open(tmp_path / "kwic.pdf") as pdf, pdf.open_outline() as outline:
        assert [item.title for item in outline.root[0].children] == ["A", "B"]
    pages = page_texts(tmp_path / "kwic.pdf")
    entries = [line.split() for page in pages for line in page.splitlines()]
    assert [line[0] for line in entries if len(line) == 2 and line[1].isdigit()] == keywords
    assert len(pages) == 3
    assert all("Keyword" in page and "160 documents" in page for page in pages)
    assert f"— {keywords[-1]}" in pages[2]
    assert any(line.split()[-1] == "3" for line in pages[2].splitlines() if "documents" in line)


def test_labels_stay_text(tmp_path):
    label = '<img src="x.png"> & <b>β-Лактам</b> H₂SO₄'
    make_document(make_term(label))
    run("report", "dual-dictionary", "--paper", "letter", "-o", tmp_path / "dual.pdf")
    assert label in page_texts(tmp_path / "dual.pdf")[0]


def test_rendering_loads_only_our_own_assets(tmp_path):
    fetcher = typesetter.make_asset_fetcher(typesetter.load_weasyprint())
    stranger = tmp_path / "print.css"
    stranger.write_text("body {}")
    assert fetcher.fetch((typesetter.ASSETS / "print.css").as_uri()).read()
    with pytest.raises(ValueError, match="not one of the print assets"):
        fetcher.fetch(stranger.as_uri())


def test_each_of_two_copies_is_whole_when_the_page_is_cut(tmp_path):
    make_document(make_term("Seals"), accession="1043")
    run("report", "dual-dictionary", "--two-copies", "-o", tmp_path / "dual.pdf")
    (page,) = page_texts(tmp_path / "dual.pdf")
    assert [page.count(text) for text in ("Dual dictionary", "Seals", "1043")] == [2, 2, 2]
