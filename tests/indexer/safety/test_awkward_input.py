"""Awkward words stay words wherever they go, and odd parameters break no page."""

import csv
import io
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from django.http import QueryDict

from sdi.delivery.editing import update_subscription
from sdi.delivery.mailer import send_due_digests
from tests.builders import run
from tests.indexer.safety.addresses import routes
from tests.indexer.safety.library import AWKWARD, MARKUP, Visitor

pytestmark = pytest.mark.slow

HUGE = "9" * 30


@pytest.fixture
def keeper(library):
    """The owner of everything, with every right."""
    library.owner.is_superuser = True
    library.owner.save()
    return Visitor(library.owner)


def test_awkward_words_stay_text_in_pages(library, keeper):
    addresses = [route.address(library) for route in routes()]
    asked = dict.fromkeys(("q", "words", "term"), AWKWARD) | {"q": f"alert OR {MARKUP}"}
    answers = [(each, keeper.ask("get", each)) for each in addresses]
    answers += [(each, keeper.ask("get", each, asked)) for each in ("/search/", "/thesaurus/")]
    pages = [
        (address, answer.words)
        for address, answer in answers
        if "html" in answer["Content-Type"]
        and "attachment" not in answer.get("Content-Disposition", "")
    ]
    assert sum("&lt;script&gt;" in page for _, page in pages) > 40
    for live in (MARKUP, "<x-tag>", 'href="javascript:'):
        assert [address for address, page in pages if live in page] == []


def test_they_stay_text_in_mail_and_feeds(library, settings, mailoutbox):
    settings.EMAIL_HOST = "127.0.0.1"
    update_subscription(library.subscription, "at_once", library.owner.email)
    send_due_digests()
    [digest] = mailoutbox
    assert "Bcc" not in digest.message()
    assert MARKUP in digest.subject
    assert "<x-tag>" not in digest.alternatives[0].content
    feed = ElementTree.fromstring(Visitor().ask("get", library.subscription.feed_path).words)
    assert any(MARKUP in title.text for title in feed.findall("{*}entry/{*}title"))
    assert not any("<x-tag>" in summary.text for summary in feed.findall("{*}entry/{*}summary"))


@pytest.mark.parametrize("export", ["export_documents", "export_thesaurus"])
def test_they_stay_text_in_spreadsheets(library, export):
    rows = list(csv.reader(io.StringIO(run(export, "--format", "csv")[0])))
    cells = [cell for row in rows for cell in row]
    assert any(cell.startswith("'=1+1") for cell in cells)
    assert [cell for cell in cells if cell.startswith(tuple("=+-@"))] == []
    assert len({len(row) for row in rows}) == 1


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
def test_they_stay_text_in_pdfs(library, settings, tmp_path):
    settings.LIBRARY_NAME = "<b>Library</b>"
    for kind in ("bibliography", "thesaurus"):
        run("report", kind, "-o", tmp_path / "index.pdf")
        text = subprocess.check_output(["pdftotext", tmp_path / "index.pdf", "-"], text=True)
        assert MARKUP in "".join(text.split())
        assert settings.LIBRARY_NAME in text


def test_a_stored_file_is_never_served_as_a_page(library, keeper):
    for address in (f"/documents/{library.document.pk}/file/", f"/jobs/{library.job.pk}/download/"):
        answer = keeper.ask("get", address)
        assert MARKUP in answer.words
        assert answer["Content-Disposition"].startswith("attachment")
        assert "\n" not in answer["Content-Disposition"]
        assert answer["X-Content-Type-Options"] == "nosniff"


def test_a_nul_reaches_no_page(library, keeper):
    assert "Zunpublished" in keeper.ask("get", "/search/", {"q": "Zun\0published"}).words
    assert keeper.ask("post", "/accounts/", {"last_name": "A\0sh"}).status_code == 302
    assert keeper.ask("get", "/admin/thesaurus/term/1%00/change/").status_code == 404


@pytest.fixture
def names_read(monkeypatch):
    """The parameters that pages ask for, so that a new one is tried without being listed."""
    names = set()

    def noting(read):
        def note_and_read(parameters, name, *rest, **options):
            names.add(name)
            return read(parameters, name, *rest, **options)

        return note_and_read

    for method in ("__getitem__", "getlist"):
        monkeypatch.setattr(QueryDict, method, noting(getattr(QueryDict, method)))
    return names


def test_a_huge_number_breaks_no_page(library, keeper, names_read):
    numbers = dict.fromkeys(("pk", "id", "object_id", "newest", "content_type_id"), HUGE)
    tries, tried = [], set()
    for route in routes():
        address = route.address(library)
        names_read.clear()
        method = "post" if keeper.ask("get", address).status_code == 405 else "get"
        if method == "post":
            keeper.ask(method, address)
        # Pages of one app share most of their parameters, and the code that reads them.
        app = route.name.partition(":")[0]
        fresh = sorted(name for name in names_read if (app, name) not in tried)
        tried |= {(app, name) for name in fresh}
        tries += [(method, address, {name: HUGE}) for name in fresh]
        if (far := route.address(library, **numbers)) != address:
            tries.append((method, far, None))
    assert len(tries) > 100
    broken = [each for each in tries if keeper.ask(*each).status_code == 500]
    assert not broken, "\n".join(map(str, broken))


def test_a_parameter_may_have_the_name_of_a_method(library, keeper):
    for address in ("/search/", "/indexes/author/browse/"):
        assert keeper.ask("get", address, {"q": "alert", "lists": "x"}).status_code == 200
