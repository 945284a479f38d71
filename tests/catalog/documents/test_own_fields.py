"""The library's own fields work wherever built-in ones do, and some are for staff only."""

import json

import pytest
from django.test import Client
from django.utils import timezone

from catalog.accounts.tokens.authentication import issue_token
from catalog.documents.history.revisions import undo
from catalog.documents.models import Document, OwnField, Revision
from catalog.documents.own_fields.editing import delete_field, save_field
from catalog.documents.own_fields.values import read_number
from catalog.errors import Refusal
from catalog.search.inverted import full_text
from catalog.search.inverted.maintenance import find_differences
from sdi.distribution import distribute
from tests.builders import make_document, make_user, run
from tests.sdi.builders import make_search

VALUES = {
    "donor": "Quill Estate",
    "cost_eur": 12.5,
    "review-on": "2027-03-01",
    "site": "North",
    "copy": "https://example.org/a",
    "remark": "Zsecret",
}


@pytest.fixture
def document(db):
    OwnField.objects.create(label="Donor", slug="donor")
    OwnField.objects.create(label="Cost", slug="cost_eur", kind="number")
    OwnField.objects.create(label="Review on", slug="review-on", kind="date")
    OwnField.objects.create(label="Site", slug="site", kind="choice", choices="North\nNorth East")
    OwnField.objects.create(label="Copy", slug="copy", kind="link")
    OwnField.objects.create(label="Staff remark", slug="remark", staff_only=True)
    make_document(accession="2", fields={"cost_eur": 0, "site": "North East", "remark": "Other"})
    return make_document(accession="1", fields=VALUES, extra={"Staff Remark": "Zsecret too"})


def search(query):
    return run("search", query)[0].split()


def make_api_client(user):
    return Client(headers={"Authorization": f"Bearer {issue_token(user, 'Tests')}"})


def edit(client, document, **changed):
    data = {"accession": document.accession, "title": document.title}
    data |= {f"fields.{slug}": value for slug, value in changed.items()}
    response = client.post(f"/documents/{document.pk}/edit/", data)
    document.refresh_from_db()
    return response


def test_each_kind_is_found_by_its_slug(document):
    make_document(accession="3", fields={"donor": "word " * 100 + "Tail", "cost_eur": -12.5})
    expected = {
        "donor:quill": "1",
        'donor:"quill est*"': "1",
        "donor:qui": "",
        "donor:tail": "3",
        "cost_eur:12.50": "1",
        "cost_eur:0": "2",
        "cost_eur:..5": "2 3",
        "review-on:2027": "1",
        "review-on:2026-12..2027-03": "1",
        "review-on:2027-03-02..": "",
        "site:north": "1",
        "site:north*": "1 2",
        "copy:example.org": "1",
        "remark:zsecret": "1",
        "NOT site:*": "3",
    }
    assert {query: " ".join(search(query)) for query in expected} == expected
    assert list(find_differences()) == []


@pytest.mark.parametrize(
    ("text", "number"), [("3,5", 3.5), ("1,234.5", 1234.5), ("1 000", 1000), ("2.0", 2)]
)
def test_numbers_are_read_as_people_write_them(text, number):
    assert read_number(text) == number


@pytest.mark.parametrize("text", ["1,234", "NaN", "twelve", "0.12345678901234567890123"])
def test_a_doubtful_number_is_refused(text):
    with pytest.raises(Refusal):
        read_number(text)


def test_the_form_checks_values_and_undo_keeps_a_later_edit(document, as_indexer, indexer):
    refused = edit(as_indexer, document, cost_eur="dear", copy="javascript:alert(1)")
    assert set(refused.context["form"].errors) == {"fields.cost_eur", "fields.copy"}
    assert document.fields == VALUES

    edit(as_indexer, document, cost_eur="14", donor="")
    first = Revision.objects.get()
    assert "Cost: “12.5” → “14”" in as_indexer.get(f"/documents/{document.pk}/history/").text
    edit(as_indexer, document, site="North East")
    undo(first, indexer)
    document.refresh_from_db()
    assert document.fields == VALUES | {"site": "North East"}


def test_a_value_that_is_no_longer_a_choice_survives_an_edit(document, as_indexer):
    OwnField.objects.filter(slug="site").update(choices="South")
    assert edit(as_indexer, document, site="North").status_code == 302
    assert document.fields == VALUES


def test_the_api_changes_only_the_values_that_it_is_sent(document, indexer):
    client = make_api_client(indexer)
    change = {"fields": {"cost_eur": 0, "donor": None}}
    fields = client.patch("/api/v1/documents/1", change, "application/json").json()["fields"]
    assert (fields["cost_eur"], fields["site"], "donor" in fields) == (0, "North", False)
    bad = {"fields": {"site": "West", "colour": "red"}}
    faults = client.patch("/api/v1/documents/1", bad, "application/json").json()["faults"]
    assert [fault["field"] for fault in faults] == ["fields.site", "fields.colour"]


def test_columns_are_matched_and_a_bad_value_is_kept_as_a_note(document, tmp_path):
    path = tmp_path / "new.csv"
    path.write_text("accession,title,Site,Cost,From\n7,Gaskets,north,dear,Ash\n")
    _, summary = run("import_documents", path, "--column", "From=donor")
    added = Document.objects.get(accession="7")
    assert added.fields == {"site": "North", "donor": "Ash"}
    assert added.extra == {"Cost": "dear"}
    assert "“dear” is not a number" in summary

    path.write_text("accession,title,Cost\n7,Gaskets,3\n")
    run("import_documents", path, "--update")
    added.refresh_from_db()
    assert added.fields == {"site": "North", "donor": "Ash", "cost_eur": 3}


def test_a_key_that_is_a_slug_fills_the_field(document, tmp_path):
    path = tmp_path / "new.jsonl"
    path.write_text(json.dumps({"accession": "7", "title": "Gaskets", "site": "north"}))
    run("import_documents", path)
    assert search("site:north") == ["1", "7"]


@pytest.mark.parametrize("format_name", ["jsonl", "csv", "ris", "bibtex", "marcxml"])
def test_values_survive_export_and_import(document, format_name, tmp_path):
    before = dict(Document.objects.values_list("accession", "fields"))
    run("export_documents", "--format", format_name, "-o", tmp_path / "file")
    Document.objects.all().delete()
    run("import_documents", tmp_path / "file")
    assert dict(Document.objects.values_list("accession", "fields")) == before


def test_values_of_an_undefined_field_wait_unseen_until_it_is_defined(as_reader, tmp_path):
    path = tmp_path / "new.jsonl"
    path.write_text(json.dumps({"title": "Gaskets", "fields": {"donor": "Zquill"}}))
    assert "no field “donor”" in run("import_documents", path)[1]
    address = Document.objects.get().get_absolute_url()
    assert "Zquill" not in as_reader.get(address).text
    field = OwnField(label="Donor", slug="donor")
    save_field(field)
    assert "Zquill" in as_reader.get(address).text
    delete_field(field)
    assert Document.objects.get().fields == {"donor": "Zquill"}
    assert list(find_differences()) == []


def test_a_facet_narrows_the_hits_and_the_print(document, as_reader):
    page = as_reader.get("/search/")
    assert "fields.site=North+East" in page.text
    assert as_reader.get("/search/?fields.site=North").context["count"] == 1
    options = as_reader.get("/indexes/bibliography/?fields.site=North")
    assert 'name="fields.site" value="North"' in options.text


def test_readers_learn_nothing_of_a_field_for_staff(document, reader, as_reader, as_indexer):
    exports = [f"/search/export/?format={name}" for name in ("jsonl", "csv", "ris", "marcxml")]
    for address in (document.get_absolute_url(), "/search/", *exports):
        assert b"Zsecret" in as_indexer.get(address).getvalue()
        assert b"Zsecret" not in as_reader.get(address).getvalue()
    for query in ("q=remark:zsecret", "fields.remark=Zsecret"):
        assert as_indexer.get(f"/search/?{query}").context["count"] == 1
        assert document.get_absolute_url() not in as_reader.get(f"/search/?{query}").text
        assert as_reader.get(f"/search/export/?{query}").status_code == 302
    assert "remark" not in as_reader.get("/search/").text

    api = make_api_client(reader)
    assert "Zsecret" not in api.get("/api/v1/documents").text
    assert api.get("/api/v1/search?q=remark:zsecret").status_code == 400
    printed, _ = run("report", "bibliography", "--format", "text")
    assert "Donor: Quill Estate" in printed
    assert "Zsecret" not in printed


def test_making_a_field_staff_only_takes_it_out_of_alerts_and_the_text(document, reader, indexer):
    make_search(reader, "q=donor:quill", "Gifts", alert=True)
    make_search(indexer, "q=donor:quill", "Gifts", alert=True)
    assert full_text.find_phrase("own", full_text.parse_phrase("quill"))
    field = OwnField.objects.get(slug="donor")
    field.staff_only = True
    save_field(field)
    assert not full_text.find_phrase("own", full_text.parse_phrase("quill"))
    Document.objects.update(alerts_due=timezone.now())
    assert [notice.profile.owner for notice in distribute()] == [indexer]


def test_only_an_administrator_defines_fields_and_no_built_in_name(as_curator, client):
    address = "/admin/documents/ownfield/add/"
    data = {"label": "Donor", "slug": "donor", "kind": "text"}
    assert as_curator.post(address, data).status_code == 403
    client.force_login(make_user("boss", is_superuser=True))
    assert "uses “author” itself" in client.post(address, data | {"slug": "author"}).text
    assert client.post(address, data).status_code == 302
    assert OwnField.objects.get().slug == "donor"
