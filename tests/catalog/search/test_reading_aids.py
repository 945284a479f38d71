import json
import re
from html import unescape
from urllib.parse import parse_qs

import pytest
from django.http import QueryDict
from django.test import Client
from django.utils.html import strip_tags

from catalog.documents.duplicates.merging import merge_documents
from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.formats.documents.citation_styles import write_citations
from catalog.formats.documents.page_metadata import list_meta_tags, write_coins
from catalog.formats.documents.record import DocumentRecord
from catalog.search import scope
from catalog.search.personal import reading_list
from catalog.search.ranking.results import RankedSearch
from tests.builders import make_document, make_term


@pytest.fixture
def library(db):
    seals = make_term("Seals", synonyms=["Gaskets"])
    pumps = make_term("Pumps")
    return [
        make_document(seals, title="Zinc rings", year=1966, authors=["Roe, A."], journal="Wear"),
        make_document(seals, pumps, title="Zinc pumps", year=1967, authors=["Roe, A. B."]),
        make_document(pumps, title="Felt #2 fuel", year=1990, authors=["Two, B."]),
        make_document(
            seals, title="Zinc secret", year=1900, authors=["Roeder, X."], restricted=True
        ),
    ]


def search(client, q="", **parameters):
    """Search, and number the search as the page's script does."""
    reply = client.get("/search/", {"q": q, **parameters}, follow=True)
    if address := re.search(r'hx-post="([^"]+)"', reply.text):
        client.post(unescape(address[1]), {"typed": q}, headers={"HX-Request": "true"})
    return reply


def titles(reply):
    return sorted(row.record.title for row in reply.context["table"].page.object_list)


def test_sets_combine_into_an_address_that_needs_no_history(library, as_reader, as_indexer):
    search(as_reader, "gaskets")
    search(as_reader, "pumps")
    assert titles(search(as_reader, "#1 not #2")) == ["Zinc rings"]
    assert titles(search(as_reader, "(#1 OR #2) AND felt")) == ["Felt #2 fuel"]
    assert titles(search(as_reader, "#3 OR #4")) == ["Felt #2 fuel", "Zinc rings"]
    assert search(as_reader, "#2 fuel").redirect_chain == []
    reply = search(as_reader, "#1 AND #2")
    assert "#" not in reply.context["selection"].text
    assert titles(as_indexer.get(reply.redirect_chain[0][0])) == ["Zinc pumps"]
    assert "no search #1" in search(as_indexer, "#1 AND felt").text
    with pytest.raises(Refusal, match="number of a search"):
        RankedSearch(QueryDict("q=%231+AND+%232"), scope.released())


def test_a_set_keeps_its_narrowing_or_is_refused(library, as_reader):
    search(as_reader, "zinc", year_from=1967)
    search(as_reader, "zinc", author="Roe, A.")
    search(as_reader, "felt")
    search(as_reader, documents=library[0].pk)
    assert titles(search(as_reader, "#1 OR #3")) == ["Felt #2 fuel", "Zinc pumps"]
    assert titles(search(as_reader, "#2 AND seals")) == ["Zinc rings"]
    assert titles(search(as_reader, "#4 OR #3")) == ["Felt #2 fuel", "Zinc rings"]
    assert "cannot say exactly" in search(as_reader, "#2 OR #3").context["fault"]


def test_a_set_across_links_stays_so(db, as_reader):
    make_document((make_term("Seals"), "A"), (make_term("Pumps"), "B"), title="Zinc")
    search(as_reader, "Seals AND Pumps", any_link=1)
    search(as_reader, "zinc")
    search(as_reader, "Pumps AND Seals")
    assert titles(search(as_reader, "#1 AND #2")) == ["Zinc"]
    assert "across links" in search(as_reader, "#1 OR #3").context["fault"]


def test_the_history_counts_what_is_visible_now_and_can_be_cleared(library, as_reader, as_curator):
    search(as_reader, "zinc")
    search(as_reader, "zinc")
    Document.objects.filter(pk=library[0].pk).update(restricted=True)
    rows = as_reader.get("/search/history/").context["rows"]
    assert [(row.search.number, row.documents) for row in rows] == [(1, 1)]
    assert as_curator.get("/search/history/").context["rows"] == []
    as_reader.post("/search/history/change/", {"action": "clear"})
    assert as_reader.get("/search/history/").context["rows"] == []


def listed(client):
    return client.get("/search/list/").context["documents"]


def test_the_list_is_private_and_exports_what_is_visible(library, as_reader, as_curator):
    first, second, third, secret = library
    as_reader.post("/search/list/change/", {"document": [secret.pk]})
    as_reader.post("/search/list/change/", {"document": [second.pk, first.pk, second.pk]})
    assert listed(as_reader) == [second, first]
    assert listed(as_curator) == []
    address = as_reader.get("/search/list/").context["address"]
    Document.objects.filter(pk=first.pk).update(restricted=True)
    assert listed(as_reader) == [second]
    exported = as_reader.get(f"/search/export/?format=jsonl&{address}").getvalue()
    assert [json.loads(line)["title"] for line in exported.splitlines()] == ["Zinc pumps"]
    printed = as_reader.get(f"/indexes/bibliography.text?{address}").getvalue().decode().lower()
    assert "zinc pumps" in printed and "felt" not in printed
    merge_documents(third.pk, second.pk, None)
    assert listed(as_reader) == [third]
    as_reader.post("/search/list/change/", {"action": "clear"})
    assert listed(as_reader) == []


def test_a_full_list_takes_nothing_and_says_so(library, as_reader, monkeypatch):
    monkeypatch.setattr(reading_list, "MOST_DOCUMENTS", 1)
    ticked = {"document": [library[0].pk, library[1].pk], "next": "//elsewhere.invalid/"}
    reply = as_reader.post("/search/list/change/", ticked, follow=True)
    assert "Nothing was added" in reply.text and reply.context["documents"] == []


def test_a_visitors_list_is_their_own_and_survives_signing_in(library, client, reader, settings):
    settings.PUBLIC_CATALOGUE = True
    client.post("/search/list/change/", {"document": library[0].pk})
    assert listed(Client()) == []
    client.force_login(reader)
    assert listed(client) == [library[0]]


def test_completion_finishes_the_last_words_and_hides_restricted_names(
    library, as_reader, as_indexer
):
    def complete(client, typed):
        results = client.get("/search/complete/", {"q": typed}).json()["results"]
        return [result["label"] for result in results]

    assert complete(as_reader, "zinc gask") == ["zinc Seals"]
    assert complete(as_reader, "#1 AND major:pu") == ['#1 AND major:"Pumps"']
    assert complete(as_reader, "wea") == ["journal:Wear"]
    assert complete(as_reader, "roed") == []
    assert complete(as_indexer, "roed") == ['author:"Roeder, X."']


def test_each_bar_of_the_chart_finds_its_count(library, as_reader):
    bars = search(as_reader).context["year_chart"].bars
    assert [(bar.first, bar.last, bar.documents) for bar in bars] == [
        (1966, 1967, 2),
        (1990, 1990, 1),
    ]
    assert search(as_reader, year_from=1966, year_to=1967).context["count"] == 2


def test_facets_pass_over_what_nearly_all_have_until_asked_for_more(db, as_reader):
    humans = make_term("Humans")
    for number in range(9):
        make_document(humans, authors=[f"Name{number}, A."])
    make_document(make_term("Rats"))

    def offered(**parameters):
        facets = as_reader.get("/search/", parameters).context["facets"]
        return {label: [choice.label for choice, _ in choices] for label, choices in facets}

    assert offered()["Term"] == ["Rats"] and len(offered()["Author"]) == 6
    assert offered(more="term")["Term"] == ["Humans", "Rats"]
    assert len(offered(more="author")["Author"]) == 9


def test_a_record_links_to_its_like_and_describes_itself(library, as_reader):
    first, second, _, secret = library
    page = as_reader.get(first.get_absolute_url()).text
    assert '<meta name="citation_journal_title" content="Wear">' in page
    assert titles(as_reader.get(unescape(re.search(r'href="([^"]+)">Roe', page)[1]))) == [
        "Zinc pumps",
        "Zinc rings",
    ]
    similar = as_reader.get(f"/search/similar/{first.pk}/").context["documents"]
    assert similar[0] == second and secret not in similar
    assert as_reader.get(f"/search/similar/{secret.pk}/").status_code == 404
    assert search(as_reader, "zinc").text.count('class="Z3988"') == 2


def make_record(**fields):
    authors = ["Smith, John A.", "Lee, K-H"]
    return DocumentRecord(**{"title": "Acid & pH.", "authors": authors, "year": 1999, **fields})


ARTICLE = make_record(journal="Gut", volume="12", issue="3", pages="101-9", doi="10.1/x")
BOOK = make_record(type="Book", publisher="Wiley", place="York", edition="2")
CHAPTER = make_record(
    type="Book Chapter", journal="Ulcers", editors=["Roe, Ann"], pages="1-20", publisher="Wiley"
)
REPORT = make_record(type="Report", publisher="NASA", report_number="TR-5")
PATENT = make_record(type="Patent", report_number="US 123")
APA = "Smith, J. A., & Lee, K.-H. (1999). Acid & pH"
NLM = "Smith JA, Lee KH. Acid & pH."
DOI = "https://doi.org/10.1/x"


@pytest.mark.parametrize(
    ("record", "style", "expected"),
    [
        (ARTICLE, "APA", f"{APA}. Gut, 12(3), 101–109. {DOI}"),
        (BOOK, "APA", f"{APA} (2nd ed.). Wiley."),
        (CHAPTER, "APA", f"{APA}. In A. Roe (Ed.), Ulcers (pp. 1–20). Wiley."),
        (REPORT, "APA", f"{APA} (Report No. TR-5). NASA."),
        (PATENT, "APA", f"{APA} (Patent No. US 123)."),
        (ARTICLE, "Vancouver", f"{NLM} Gut. 1999;12(3):101–109. {DOI}"),
        (BOOK, "Vancouver", f"{NLM} 2nd ed. York: Wiley; 1999."),
        (CHAPTER, "Vancouver", f"{NLM} In: Roe A, editor. Ulcers. Wiley; 1999. p. 1–20."),
        (PATENT, "Harvard", "Smith, J.A. and Lee, K.-H. (1999) Acid & pH. Patent No. US 123."),
        (BOOK, "Chicago", "Smith, John A., and K.-H. Lee. 1999. Acid & pH. 2nd ed. Wiley."),
        (REPORT, "MLA", "Smith, John A., and K.-H. Lee. Acid & pH. Report No. TR-5, NASA, 1999."),
        (BOOK, "ACS", "Smith, J. A.; Lee, K.-H. Acid & pH, 2nd ed.; Wiley: York, 1999."),
        (DocumentRecord(title="<b>?", retracted=True), "APA", "<b>? (n.d.). [Retracted]"),
    ],
)
def test_citations(record, style, expected):
    assert unescape(strip_tags(write_citations(record)[style])) == expected


def test_zotero_is_told_the_type():
    assert ("citation_book_title", "Ulcers") in list_meta_tags(CHAPTER)
    assert ("citation_technical_report_institution", "NASA") in list_meta_tags(REPORT)
    article = parse_qs(write_coins(ARTICLE))
    assert article["rft_id"] == ["info:doi/10.1/x"] and article["rft.jtitle"] == ["Gut"]
    assert parse_qs(write_coins(CHAPTER))["rft.genre"] == ["bookitem"]
    assert parse_qs(write_coins(PATENT))["rft.number"] == ["US 123"]
