"""Reports, books and patents: their fields in imports, search, the form and lists."""

import json
from importlib import import_module

import pytest
from django.apps import apps

from catalog.documents.models import Document
from catalog.formats.documents import jsonl
from catalog.formats.documents.kept_values import find_kept_values
from catalog.formats.documents.readers import read_documents
from catalog.formats.documents.record import DocumentRecord
from catalog.formats.documents.references import format_citation
from catalog.search.models import DerivedDataVersion
from indexer.verify.version import rebuild_if_outdated
from sdi.delivery.editing import get_or_create_subscription
from sdi.distribution import distribute
from tests.builders import make_document, make_term, run
from tests.sdi.builders import make_profile


def read_one(text):
    (record,) = read_documents("file", text.encode()).entries
    return record


def search(query):
    return " ".join(run("search", query)[0].split())


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ('{"title": "T", "keywords": ["Seals"]}', ["Seals"]),
        ('{"title": "T", "keywords": "Seals", "terms": []}', []),
        ('{"title": "T", "keywords": ["Seals"], "terms": ["Pumps"]}', ["Pumps"]),
        ("title,Keywords\nT,Seals\n", ["Seals"]),
        ("title,terms,keywords\nT,,Seals\n", []),
    ],
)
def test_keywords_are_terms_too_unless_terms_stand_beside_them(text, terms):
    record = read_one(text)
    assert record.keywords == ["Seals"]
    assert [term.term for term in record.terms] == terms


def test_extra_keeps_what_it_held_and_a_bad_value_never_costs_the_record():
    given = {"publisher": "Ash", "isbn": ["1", "2"], "edition": {"n": 2}, "retracted": "perhaps"}
    record = read_one(json.dumps({"title": "T"} | given))
    assert (record.publisher, record.isbn, record.edition) == ("Ash", "1; 2", "")
    assert record.extra == given
    assert len(record.warnings) == 2


def test_a_field_that_was_emptied_stays_empty_through_an_export():
    record = DocumentRecord(title="T", place="Leeds", extra={"Publisher": "Wrong"})
    again = read_one("".join(jsonl.write([record], pytest.fail)))
    assert (again.publisher, again.place, again.extra) == ("", "Leeds", record.extra)


@pytest.mark.parametrize(
    ("document_type", "extra", "expected"),
    [
        ("Report", {"ISSN": "9780306406157"}, {"isbn": "9780306406157"}),
        ("Report", {"ISSN": "2021-0042"}, {"report_number": "2021-0042"}),
        ("Patent", {"ISSN": "03785955"}, {"report_number": "03785955"}),
        ("", {"ISSN": "0378-5955 (Print)\n1878-5891"}, {"issn": "0378-5955 (Print); 1878-5891"}),
        ("", {"MARC 852": "$b Main $h TA455 $i .A8"}, {"shelfmark": "TA455 .A8"}),
        ("", {"MARC 008": "850101s1985 nyu 000 0 eng d"}, {"language": "eng"}),
        ("", {"Editors": "Ash, P.\nBirch, R."}, {"editors": ["Ash, P.", "Birch, R."]}),
        (
            "",
            {"Other publication types": "Retracted Publication"},
            {"other_types": ["Retracted Publication"], "retracted": True},
        ),
        ("Retraction of Publication", {"Publisher": {"odd": 1}}, {}),
    ],
)
def test_kept_values_go_to_their_fields(document_type, extra, expected):
    assert find_kept_values(DocumentRecord(type=document_type, extra=extra)) == expected


def test_an_upgrade_fills_the_fields_and_the_index(db):
    extra = {"Other publication types": "Review", "Other journal titles": "J Inv Seals"}
    make_document(accession="1", journal="Journal of invented seals", extra=extra)
    migration = import_module("catalog.documents.migrations.0010_fill_publication_fields")
    migration.fill_fields(apps, None)
    DerivedDataVersion.objects.all().delete()
    rebuild_if_outdated()
    assert search("type:review") == "1"
    assert Document.objects.get().extra == extra


def test_identifiers_are_found_in_any_spelling(db):
    make_document(accession="1", title="Seals", isbn="0-306-40615-2 (pbk.)", issn="0378-5955")
    make_document(accession="2", abstract="Seals", report_number="US 4,123,456 B2", pmid="99")
    make_document(accession="3", doi="10.5555/ABC-1", shelfmark="QX77", report_number="TR-12")
    make_document(accession="4", doi="10.5555/abc.1", isbn="9791090636071", retracted=True)
    expected = {
        "isbn:978-0-306-40615-7": "1",
        "isbn:0306406152": "1",
        'isbn:"979 10 90636 07 1"': "4",
        "issn:03785955": "1",
        "number:US4123456B2": "2",
        "number:US4123456": "2",
        "number:4123456": "2",
        "number:tr12": "3",
        "number:TR-1": "",
        'shelfmark:"QX 77"': "3",
        "shelfmark:QX*": "3",
        "doi:https://doi.org/10.5555/abc-1": "3",
        "pmid:99": "2",
        "title:seals": "1",
        "text:seals": "1 2",
        "retracted:yes": "4",
    }
    assert {query: search(query) for query in expected} == expected


def test_the_form_offers_the_fields_of_the_type_and_every_filled_one(as_indexer):
    document = make_document(type="Patent", isbn="0306406152")
    form = as_indexer.get(f"/documents/{document.pk}/edit/").context["form"]
    suited = {field.name for field in form.suited_fields}
    assert {"report_number", "isbn", "shelfmark"} <= suited
    assert not {"journal", "edition"} & suited


def test_a_form_from_before_the_upgrade_empties_no_new_field(as_indexer):
    document = make_document(publisher="Ash", editors=["Birch, R."], retracted=True)
    as_indexer.post(f"/documents/{document.pk}/edit/", {"accession": "1", "title": "New"})
    saved = Document.objects.values_list("title", "publisher", "editors", "retracted").get()
    assert saved == ("New", "Ash", ["Birch, R."], True)


@pytest.mark.parametrize(
    ("fields", "citation"),
    [
        ({"journal": "J. Seals", "volume": "7", "publisher": "Ash"}, "J. Seals, 7 (1999)"),
        ({"type": "Patent", "report_number": "US 4,123,456"}, "Patent US 4,123,456 (1999)"),
        ({"type": "Report", "report_number": "R-1", "publisher": "Ash"}, "Report R-1, Ash (1999)"),
        (
            {"type": "Book", "edition": "2nd", "place": "Leeds", "publisher": "Ash"},
            "2nd ed., Leeds: Ash (1999)",
        ),
        (
            {"type": "Book Chapter", "journal": "Seals", "editors": ["Birch, R."], "pages": "1-9"},
            "In: Seals, Birch, R. (ed.), pp. 1-9 (1999)",
        ),
    ],
)
def test_each_type_is_cited_in_its_own_way(fields, citation):
    assert format_citation(DocumentRecord(year=1999, **fields)) == citation


def test_the_bibliography_prints_every_field(db):
    names = ["publisher", "place", "series", "edition", "isbn", "issn", "report_number", "pmid"]
    names += ["language", "shelfmark", "notes", "journal_abbreviation"]
    lists = ["keywords", "editors", "other_types"]
    for document_type in ("Book", "Journal Article"):
        fields = {name: f"{document_type[0]}-{name}" for name in names}
        fields |= {name: [f"{document_type[0]}-{name}"] for name in lists}
        make_document(type=document_type, journal="Seals", **fields)
    printed, _ = run("report", "bibliography", "--format", "text")
    for name in names + lists:
        assert f"B-{name}" in printed and f"J-{name}" in printed


def test_a_retraction_shows_wherever_the_record_is_listed(indexer, as_indexer, client):
    term = make_term("Gaskets")
    make_profile(indexer, (term, 9))
    title = "A cure for stiff gaskets " * 9
    document = make_document(term, title=title, authors=["Ash, P."], retracted=True)
    assert json.loads(run("distribute")[0])["retracted"] is True
    assert distribute() == []
    feed = get_or_create_subscription(indexer).feed_path
    pages = ["/search/", "/alerts/", "/documents/?show=latest", "/indexes/author/browse/"]
    for address in (document.get_absolute_url(), term.get_absolute_url(), feed, *pages):
        assert "Retracted" in as_indexer.get(address).text, address
    for kind in ("bibliography", "kwic-titles", "author", "dual-dictionary", "validated-terms"):
        assert "Retracted" in run("report", kind, "--format", "text")[0], kind


@pytest.mark.django_db
@pytest.mark.parametrize("typed", ["eng", "English", "en"])
def test_a_language_is_found_by_its_name_or_code(typed):
    for language in ("English", "fre; eng", "en-GB", "German"):
        make_document(language=language)
    assert run("search", f"language:{typed}")[0].split() == ["1", "2", "3"]
