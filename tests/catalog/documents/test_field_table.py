"""Every row of the field table reaches the form, the page, the API, history, search and files."""

import json
from dataclasses import fields
from datetime import date

import pytest
from django.test import Client

from catalog.accounts.tokens.authentication import issue_token
from catalog.documents.exporting import export_records
from catalog.documents.history.revisions import undo
from catalog.documents.models import Document, Revision
from catalog.formats.documents import field_table
from catalog.formats.documents.columns import MATCHABLE_FIELDS
from catalog.formats.documents.field_table import COLUMN_FIELDS, DOCUMENT_FIELDS, FIELDS_BY_NAME
from catalog.formats.documents.record import DocumentRecord
from catalog.formats.documents.writers import WRITERS
from catalog.search.models import PostingList
from tests.builders import make_document, run

pytestmark = pytest.mark.slow

SAMPLES_BY_KIND = {
    field_table.TEXT: "Zq7",
    field_table.PARAGRAPHS: "Zq7 first.\nZq8 second.",
    field_table.DOI: "10.1000/zq7",
    field_table.PMID: "424242",
    field_table.LIST: ["Zq7, A.", "Zq8, B."],
    field_table.YEAR: 1967,
    field_table.MONTH: 11,
    field_table.DATE: date(1967, 8, 31),
    field_table.YES_OR_NO: True,
}
# Terms, compounds and circulation lists name other rows, and have tests of their own.
PLAIN_FIELDS = [*COLUMN_FIELDS, FIELDS_BY_NAME["authors"]]
EDITABLE_FIELDS = [field for field in PLAIN_FIELDS if field.form]


def for_each(rows):
    return pytest.mark.parametrize("field", rows, ids=lambda field: field.name)


def get_sample(field):
    return SAMPLES_BY_KIND[field.kind]


def get_json_sample(field):
    return json.loads(json.dumps(get_sample(field), default=str))


def make_sample_document(field):
    return make_document(**{"year": 1950, field.name: get_sample(field)})


def load_value(field):
    (record,) = export_records(Document.objects.all())
    return getattr(record, field.name)


def test_every_model_field_is_in_the_table_or_excluded_by_name():
    model_fields = {field.name for field in (*Document._meta.fields, *Document._meta.many_to_many)}
    excluded = {*field_table.HISTORY_ONLY_FIELDS, *field_table.BOOKKEEPING_FIELDS}
    assert model_fields - excluded - set(FIELDS_BY_NAME) == set(), "Add a row to DOCUMENT_FIELDS."
    assert excluded <= model_fields - set(FIELDS_BY_NAME)
    assert {field.name for field in COLUMN_FIELDS} <= model_fields


def test_every_row_is_a_field_of_the_record_and_a_choice_in_column_matching():
    assert len(FIELDS_BY_NAME) == len(DOCUMENT_FIELDS)
    record_fields = {field.name for field in fields(DocumentRecord)}
    assert record_fields - {"extra", "line", "warnings"} == set(FIELDS_BY_NAME)
    assert set(FIELDS_BY_NAME) <= set(MATCHABLE_FIELDS)


def test_query_fields_can_be_typed_and_stored():
    longest = PostingList._meta.get_field("field").max_length
    for query_field in field_table.list_query_fields():
        assert query_field.name.isalpha() and query_field.name.islower()
        assert len(query_field.name) <= longest


@for_each(EDITABLE_FIELDS)
def test_the_form_saves_and_shows_the_field_and_history_undoes_it(field, as_indexer, indexer):
    document = make_document(entry_number="1.1.1")  # Or the form hides that field.
    before = load_value(field)
    address = f"/documents/{document.pk}/edit/"
    typed = "\n".join(map(str, field.list_values(get_sample(field)))).replace("\n", "\r\n")
    data = {"accession": document.accession, "title": document.title, "entry_number": "1.1.1"}
    assert as_indexer.post(address, data | {field.name: typed}).status_code == 302
    assert load_value(field) == get_sample(field)

    page = as_indexer.get(address)
    assert f'name="{field.name}"' in page.text
    assert page.context["form"][field.name].value()
    assert list(document.amendments.get().difference["fields"]) == [field.name]
    undo(Revision.objects.get(), indexer)
    assert load_value(field) == before


@for_each(PLAIN_FIELDS)
def test_the_record_page_shows_the_field(field, as_indexer):
    page = as_indexer.get(make_sample_document(field).get_absolute_url()).text
    expected = {field_table.DATE: "1967", field_table.YES_OR_NO: field.label}.get(field.kind)
    for value in field.list_values(get_sample(field)):
        for line in (expected or str(value)).splitlines():
            assert line in page


@for_each(PLAIN_FIELDS)
def test_the_api_gives_the_field(field, as_indexer, indexer):
    document = make_sample_document(field)
    client = Client(headers={"Authorization": f"Bearer {issue_token(indexer, 'Tests')}"})
    address = f"/api/v1/documents/{document.accession}"
    assert client.get(address).json()[field.name] == get_json_sample(field)
    assert client.patch(address, {}, "application/json").status_code == 200
    assert load_value(field) == get_sample(field)


@for_each(EDITABLE_FIELDS)
def test_the_api_takes_the_field(field, indexer):
    client = Client(headers={"Authorization": f"Bearer {issue_token(indexer, 'Tests')}"})
    body = {"title": "A report", field.name: get_json_sample(field)}
    assert client.post("/api/v1/documents", body, "application/json").status_code == 201
    assert load_value(field) == get_sample(field)


@for_each([field for field in PLAIN_FIELDS if field.search])
def test_a_query_finds_the_field(field, db):
    document = make_sample_document(field)
    make_document(accession="Other")
    first_value = field.list_values(get_sample(field))[0]
    typed = str(first_value).splitlines()[0]
    output, _ = run("search", f'{field.search.query_field}:"{typed}"')
    assert [line.split()[0] for line in output.splitlines()] == [document.accession]


@pytest.mark.parametrize("format_name", ["jsonl", "csv", "ris", "bibtex", "marcxml"])
@for_each(PLAIN_FIELDS)
def test_the_field_survives_export_and_import(field, format_name, db, tmp_path):
    writer = WRITERS[format_name]
    record = DocumentRecord(accession="1", title="A report")
    setattr(record, field.name, get_sample(field))
    path = tmp_path / f"documents.{writer.extension}"
    path.write_text("".join(writer.write([record], pytest.fail)), encoding="utf-8")
    run("import_documents", path)
    assert load_value(field) == get_sample(field)


@for_each(PLAIN_FIELDS)
def test_a_column_of_any_name_can_be_matched_to_the_field(field, db, tmp_path):
    cell = "; ".join(map(str, field.list_values(get_sample(field))))
    known = "doi\n{},10.1000/1" if field.name == "title" else "title\n{},A report"
    path = tmp_path / "documents.csv"
    path.write_text("Mystery," + known.format(f'"{cell}"'), encoding="utf-8")
    run("import_documents", path, "--column", f"Mystery={field.name}")
    assert load_value(field) == get_sample(field)
