import pytest
from django.core.management import CommandError

from catalog.documents.models import Batch, Document
from tests.builders import make_document, run

pytestmark = pytest.mark.django_db


def test_importing_twice_adds_nothing(load):
    records = [{"title": "A"}, {"terms": ["X"]}, {"terms": ["Y"]}, {"accession": "R-1"}]
    assert "[Untitled]" in load(*records)
    assert "0 documents added, 4 duplicates skipped" in load(*records)
    assert (Document.objects.count(), Batch.objects.count()) == (4, 1)


@pytest.mark.parametrize(
    ("first", "second", "count"),
    [
        ({"doi": "10.1/AB"}, {"doi": "doi:10.1/ab", "title": "Other"}, 1),
        ({"pmid": "5"}, {"pmid": 5, "title": "Other"}, 1),
        ({"authors": ["Ash, P.J."]}, {"authors": ["ASH PJ"], "title": "seals."}, 1),
        ({"authors": ["Ash, Peter J."]}, {"authors": ["P. Ash"]}, 1),
        ({"authors": ["van der Berg, J"]}, {"authors": ["Jan van der Berg"]}, 1),
        ({"pages": "124-30"}, {"pages": "124–130"}, 1),
        ({"pmid": "5"}, {}, 1),
        ({"pmid": "5"}, {"doi": "10.1/a"}, 1),
        ({"doi": "10.1/a"}, {"doi": "10.1/b"}, 2),
        ({"authors": ["Wang, Li"]}, {"authors": ["Wang, Lei"]}, 2),
        ({"authors": ["Town of Ash Library"]}, {"authors": ["Town of Elm Library"]}, 2),
        ({"year": 1966}, {"year": 1967}, 2),
        ({"pmid": "5"}, {"pmid": "6"}, 2),
        ({"accession": "5"}, {"accession": "6"}, 2),
        ({"pages": "1-2"}, {"pages": "3-4"}, 2),
        ({"title": "(+)-Camphor"}, {"title": "(-)-Camphor"}, 2),
    ],
)
@pytest.mark.parametrize("together", [True, False])
def test_what_is_a_duplicate(load, first, second, count, together):
    records = [{"title": "Seals"} | each for each in (first, second)]
    for file in [records] if together else [records[:1], records[1:]]:
        load(*file)
    assert Document.objects.count() == count


def test_a_number_with_another_title_is_a_conflict(load):
    make_document(accession="7", title="Seals")
    with pytest.raises(CommandError, match="line 1: Conflict"):
        load({"accession": "7", "title": "Belts"}, flags=["--update"])
    assert Document.objects.get().title == "Seals"


def test_another_documents_number_is_a_conflict_even_for_a_duplicate(load):
    make_document(accession="7", title="Seals")
    make_document(accession="8", title="Belts", pmid="5")
    with pytest.raises(CommandError, match="Conflict"):
        load({"accession": "7", "title": "Belts", "pmid": "5"})


def test_a_duplicate_is_reported_and_changes_nothing_unasked(load):
    make_document(accession="7", pmid="5")
    assert "line 1: Duplicate of document 7 (same PMID)" in load({"pmid": "5", "year": 1967})
    assert Document.objects.get().year is None


def test_a_record_given_with_and_without_its_number_stays_one_document(load):
    for _ in range(2):
        load({"title": "Seals"}, {"title": "Seals", "accession": "R-1"})
        assert Document.objects.get().accession == "R-1"


@pytest.mark.parametrize(
    ("heading", "accession"),
    [("Accession number", "77"), ("", "1"), ("id", "1"), ("record_id", "1"), ("Key", "1")],
)
def test_only_a_column_named_so_supplies_the_number(tmp_path, heading, accession):
    (path := tmp_path / "table.csv").write_text(f"{heading},title\n77,Seals\n")
    run("import_documents", path)
    assert Document.objects.get().accession == accession


def test_a_repeated_bibtex_key_alone_is_no_duplicate(tmp_path):
    path = tmp_path / "twice.bib"
    path.write_text("@article{ash67, title={Seals}}\n@article{ash67, title={Belts}}\n")
    run("import_documents", path)
    assert [each.title for each in Document.objects.all()] == ["Seals", "Belts"]


def test_another_databases_number_in_ris_is_no_accession_number(tmp_path):
    (path := tmp_path / "found.ris").write_text(
        "TY  - JOUR\nTI  - Seals\nID  - 77\nAN  - WOS:0078\nER  - \n"
    )
    run("import_documents", path)
    assert Document.objects.get().accession == "1"
