import pytest

from catalog.documents.models import Document
from catalog.reports.browsing import cache
from catalog.reports.templatetags.formulas import subscripted
from tests.builders import make_document

KWIC = "/indexes/kwic-titles/browse/"


def keywords(response):
    return [line.record["keyword"] for line in response.context["lines"]]


def marked(response):
    return next(line.record for line in response.context["lines"] if line.is_marked)


@pytest.fixture
def _three_pages(db):
    for word in ("Belt", "Pump", "Seal"):
        make_document(title=" ".join(f"{word}{number}" for number in range(90)))


def test_a_line_leads_to_its_record(as_reader):
    document = make_document(title="Rubber gaskets")
    response = as_reader.get(KWIC)
    assert keywords(response) == ["gaskets", "Rubber"]
    assert f'href="{document.get_absolute_url()}"' in response.text


@pytest.mark.usefixtures("_three_pages")
def test_each_letter_leads_to_its_first_line(as_reader):
    thumbs = as_reader.get(KWIC, {"page": 2}).context["thumbs"]
    assert thumbs == [("B", 1, 0, False), ("P", 1, 90, True), ("S", 2, 180, True)]


@pytest.mark.usefixtures("_three_pages")
@pytest.mark.parametrize(
    ("typed", "keyword", "is_near"),
    [
        ("SEAL", "Seal0", False),
        ("seal 80", "Seal80", False),
        ("r", "Seal0", True),
        ("z", "Seal89", True),
    ],
)
def test_go_to_opens_at_the_word_or_the_nearest(as_reader, typed, keyword, is_near):
    response = as_reader.get(KWIC, {"go": typed}, follow=True)
    assert marked(response)["keyword"] == keyword
    assert ("No line begins" in response.text) == is_near


def test_one_readers_book_is_not_shown_to_another(as_reader, as_indexer):
    make_document(title="Gaskets")
    make_document(title="Secrets", restricted=True)
    assert keywords(as_indexer.get(KWIC)) == ["Gaskets", "Secrets"]
    assert keywords(as_reader.get(KWIC)) == ["Gaskets"]


def test_the_index_is_sorted_again_only_after_a_change(as_reader, monkeypatch):
    make_document(title="Gaskets")
    as_reader.get(KWIC)
    with monkeypatch.context() as patch:
        patch.delattr(cache, "PagedIndex")
        assert keywords(as_reader.get(KWIC)) == ["Gaskets"]
    Document.objects.update(title="Washers")
    assert keywords(as_reader.get(KWIC)) == ["Washers"]


def test_an_empty_index_or_a_bad_search_says_so(as_reader):
    assert "no documents yet" in as_reader.get(KWIC, {"go": "a"}).text
    assert as_reader.get(KWIC, {"q": "(seals AND"}).context["refusal"]


def test_a_permuted_formula_keeps_its_order_under_its_subscripts():
    assert subscripted("Ge As2 C10 2-, 2(K +)") == (
        "Ge As<sub>2</sub> C<sub>10</sub><sup>2−</sup>, 2(K<sup>+</sup>)"
    )


def test_authors_and_journals_lead_to_their_records(as_reader):
    first = make_document(authors=["Allen, F.H."], journal="Nature", year=1979)
    second = make_document(authors=["Müller, K.", "Allen, F.H."], journal="Nature", year=1980)
    for kind, typed, documents in [
        ("author", "muller", [second]),
        ("journal", "nature 1979", [first]),
    ]:
        lines = as_reader.get(f"/indexes/{kind}/browse/", {"go": typed}, follow=True).context[
            "lines"
        ]
        assert [line.documents for line in lines if line.is_marked] == [documents]
