import re
from datetime import timedelta

import pikepdf
import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.management import CommandError
from django.utils import timezone

from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.reports.indexes.volume import Volume
from catalog.reports.printout import Printout
from catalog.reports.selection import Selection
from tests.builders import make_document, make_term, run
from tests.catalog.reports.test_pdf import page_texts

pytestmark = [pytest.mark.slow, pytest.mark.django_db]


def test_a_volume_has_a_title_page_and_contents_that_lead_to_its_indexes(tmp_path):
    make_document(make_term("Seals"), title="Rubber seals")
    path, kinds = tmp_path / "book.pdf", "kwic-titles,formula,dual-dictionary"
    run("report", "volume", "--indexes", kinds, "--title", "Seals & belts", "-o", path)

    title_page, contents, titles, dictionary = page_texts(path)
    assert "Seals & belts" in title_page
    assert re.findall(r"(\w[\w ]+\w)[ .]+(\d)", contents) == [
        ("KWIC index of titles", "3"),
        ("Dual dictionary", "4"),
    ]
    assert re.search(r"collection\s+3", titles)
    assert re.search(r"collection\s+4", dictionary)
    with pikepdf.open(path) as pdf, pdf.open_outline() as outline:
        pages = [pikepdf.Page(item.destination[0]).index + 1 for item in outline.root]
    assert pages == [2, 3, 4]


def test_a_volume_is_also_text_and_json_lines(rows):
    make_document(title="Seals")
    assert [row["index"] for row in rows("volume")] == ["bibliography", "kwic-titles"]
    text = run("report", "volume")[0]
    assert text.index("2. KWIC index of titles") < text.index("KWIC INDEX OF TITLES")


def test_an_empty_volume_says_so(tmp_path):
    run("report", "volume", "-o", tmp_path / "book.pdf")
    assert "Nothing to print" in page_texts(tmp_path / "book.pdf")[0]


@pytest.mark.parametrize("kind", ["volume", "nonsense"])
def test_a_volume_refuses_what_it_cannot_hold(kind):
    with pytest.raises(CommandError, match=f"cannot hold “{kind}”"):
        run("report", "volume", "--indexes", kind)


def test_a_volume_holds_only_what_its_reader_may_print(settings):
    settings.PUBLIC_CATALOGUE = True
    make_document()
    selection = Selection(Document.objects.all(), reader=AnonymousUser())
    with pytest.raises(Refusal, match="may not print"):
        Printout(Volume(selection, {"indexes": "bibliography,invalid-terms"}))


def test_a_bulletin_covers_the_last_thirty_days_unless_told_otherwise(rows):
    long_ago = timezone.localdate() - timedelta(30)
    make_document(title="Belts", accessioned=long_ago)
    new = make_document(title="Seals", accessioned=long_ago + timedelta(1))
    assert [(row["index"], row["accession"]) for row in rows("bulletin")] == [
        ("bibliography", new.accession),
        ("kwic-titles", new.accession),
    ]
    assert len(rows("bulletin", "--days", "31")) == 4
    assert len(rows("bulletin", "--since", str(long_ago))) == 4
