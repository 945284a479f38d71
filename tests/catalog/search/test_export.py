import csv
import json
from io import StringIO

import pytest
from django.core.management import CommandError
from django.urls import reverse

from catalog.documents.exporting import export_records
from catalog.documents.models import Document, InvalidTerm
from catalog.thesaurus.models import Term
from tests.builders import make_document, make_term, run

pytestmark = pytest.mark.django_db

RECORDS = [
    {
        "accession": "12.0",
        "accessioned": "1967-08-31",
        "title": "=1+1",
        "abstract": "-OH groups.\n@ 20 °C",
        "authors": ["Ash P, Birch R", "Cole; Sons"],
        "journal": "'+ more",
        "year": 1967,
        "restricted": True,
        "circulation": ["reader1"],
        "terms": [
            {"term": "Propanone", "role": "1", "link": "A", "major": True},
            {"term": "Steel", "vocabulary": "metals"},
            {"term": "Unknown; yet"},
        ],
        "compounds": [{"name": "urea"}],
        "shelf": "B2",
    },
    {"accession": "13", "title": "(+)-camphor", "authors": ["-OH"], "terms": ["-OH", "Acetone"]},
]


@pytest.fixture
def library(tmp_path):
    make_term("Acetone", synonyms=["Propanone"])
    make_term("Steel", vocabulary="metals")
    (tmp_path / "given").write_text("\n".join(map(json.dumps, RECORDS)))
    run("import_documents", tmp_path / "given")


def exported(format_name, *options):
    return run("export_documents", "--format", format_name, *options)[0]


@pytest.mark.parametrize("format_name", ["jsonl", "csv"])
def test_an_export_comes_back_unchanged(library, tmp_path, indexer, format_name):
    InvalidTerm.objects.filter(typed="-OH").update(proposed_by=indexer)
    Term.objects.filter(label="Steel").update(retired=format_name == "jsonl")
    before = exported("jsonl")
    run("export_documents", "-o", tmp_path / f"out.{format_name}")
    Document.objects.all().delete()
    run("import_documents", tmp_path / f"out.{format_name}")
    assert exported("jsonl") == (
        before if format_name == "jsonl" else before.replace("Propanone", "Acetone")
    )


def test_json_lines_has_the_keys_of_the_format(library):
    first = json.loads(exported("jsonl").splitlines()[0])
    assert (first["compounds"], first["extra"]) == ([{"name": "urea"}], {"shelf": "B2"})
    assert (first["terms"][0]["term"], first["terms"][0]["typed"]) == ("Acetone", "Propanone")
    assert (first["circulation"], first["restricted"]) == (["reader1"], True)


def test_no_cell_passes_for_a_formula(library):
    cells = [cell for row in csv.reader(StringIO(exported("csv"))) for cell in row]
    assert "'=1+1" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]


def test_a_query_selects_and_a_bad_one_is_refused(library):
    assert json.loads(exported("jsonl", "--query", 'term:"Steel"'))["accession"] == "12.0"
    with pytest.raises(CommandError):
        exported("jsonl", "--query", "Steel AND")


def test_more_documents_take_no_more_queries(django_assert_num_queries):
    seals = make_term("Seals")
    for _ in range(5):
        make_document(seals, authors=["Ash, P."])
    with django_assert_num_queries(7):
        assert len(list(export_records(Document.objects.all()))) == 5


def downloaded(client, **parameters):
    response = client.get(reverse("search:export"), parameters)
    return [json.loads(line) for line in response.getvalue().splitlines()]


def test_a_download_holds_only_what_the_person_may_see(library, as_reader, reader, as_indexer):
    Document.objects.get(accession="13").circulation.add(reader)
    [seen] = downloaded(as_reader, q="Acetone")
    assert (seen["accession"], "circulation" in seen) == ("13", False)
    assert [bool(each["circulation"]) for each in downloaded(as_indexer)] == [True, True]
    assert len(downloaded(as_indexer, year_to=1970)) == 1


@pytest.mark.parametrize("parameters", [{"format": "doc"}, {"q": "Steel AND"}])
def test_a_bad_download_leads_back_to_the_results(as_reader, parameters):
    response = as_reader.get(reverse("search:export"), parameters)
    assert response.url.startswith(reverse("search:results") + "?")
