import posixpath
import re
from pathlib import Path

import pytest

from indexer.manual.pages import INDEX, list_files, render_page
from indexer.manual.topics import TOPICS, find_topic
from tests.indexer.safety.addresses import routes

ROOT = Path(__file__).parents[2]
PAGES = {name: render_page(path) for name, path in list_files().items() if name.endswith(".md")}


def leads_somewhere(link, start=INDEX):
    path, _, anchor = link.partition("#")
    target = posixpath.normpath(posixpath.join(posixpath.dirname(start), path)) if path else start
    return target in list_files() and (not anchor or anchor in PAGES[target].anchors)


def test_every_link_in_the_manual_leads_to_a_page_and_a_heading():
    links = [(link, name) for name, page in PAGES.items() for link in page.links]
    links += [(link.removeprefix("docs/"), INDEX) for link in render_page(ROOT / INDEX).links]
    links += [(topic, INDEX) for topic in TOPICS]
    assert [link for link in links if not leads_somewhere(*link)] == []


def test_the_index_lists_every_page():
    assert PAGES.keys() - set(PAGES[INDEX].links) == {INDEX}


def test_the_manual_names_only_files_that_exist():
    missing = []
    for name, page in PAGES.items():
        for path in re.findall(r"<code>((?:catalog|indexer|sdi|tests)/[\w/.-]*)</code>", page.html):
            if not (ROOT / path).exists():
                missing.append((name, path))
    assert missing == []


def test_every_route_has_a_page_of_the_manual():
    assert [route.name for route in routes() if not find_topic(route.name)] == []


@pytest.mark.parametrize(
    ("address", "page"),
    [
        ("/search/", "guide/searching.md"),
        ("/documents/new/", "guide/indexing.md"),
        ("/admin/thesaurus/term/", "guide/curating.md"),
        ("/no-such-page/", ""),
    ],
)
def test_a_page_links_to_its_help(as_curator, address, page):
    assert f'href="/manual/{page}">Help</a>' in as_curator.get(address, follow=True).text


def test_the_manual_is_served_before_signing_in(client, reader):
    assert "Glossary" in client.get("/manual/").text
    assert '<h2 id="links">Links</h2>' in client.get("/manual/guide/searching.md").text
    assert client.get("/manual/images/home.png")["Content-Type"] == "image/png"


@pytest.mark.parametrize("page", ["../README.md", "guide/../../manage.py", "guide", "none.md"])
def test_nothing_else_is_served(client, reader, page):
    assert client.get(f"/manual/{page}").status_code == 404
