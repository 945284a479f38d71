import pytest
from django.core.management import CommandError

from catalog.accounts.models import User
from catalog.documents.importing.importer import import_documents
from catalog.documents.invalid_terms.queries import list_invalid_terms
from catalog.documents.models import Batch, Document
from catalog.documents.visibility import released_documents
from catalog.formats.documents.readers import read_documents
from catalog.thesaurus.models import Role, Vocabulary
from tests.builders import make_document, make_entry, make_term, run, shared_file

pytestmark = pytest.mark.django_db


def indexing():
    return list(Document.objects.get().assignments.values_list("term__label", "link", "role"))


def test_valid_terms_post_and_the_rest_wait(load):
    make_term("Seat belts", synonyms=["Safety belts"])
    said = load({"title": "T", "terms": [{"term": "safety BELTS", "role": "1", "link": "a"}, "Zz"]})
    assert indexing() == [("Seat belts", "A", "1")]
    assert Document.objects.get().invalid_terms.get().typed == "Zz"
    assert Role.objects.get().code == "1"
    assert "Roles added to the vocabulary “main”: 1." in said


def test_a_uri_outranks_a_label(load):
    term = make_term("Gaskets", vocabulary="parts")
    load({"terms": [{"term": "Old name", "uri": term.uri, "vocabulary": "parts"}]})
    assert indexing() == [("Gaskets", "", "")]


def test_like_errors_are_listed_together_the_commonest_first(load):
    make_entry("Tanks", make_term("Vats"), make_term("Armour"))
    load({"title": "A", "terms": ["Tanks", "Zinc"]}, {"title": "B", "terms": ["ZINC"]})
    zinc, tanks = list_invalid_terms(released_documents())
    assert (zinc.term, zinc.accessions, zinc.choices) == ("Zinc", ["1", "2"], ())
    assert {term.label for term in tanks.choices} == {"Vats", "Armour"}


def test_given_numbers_are_not_handed_out(load):
    load({"title": "A"}, {"title": "B", "accession": "1"})
    assert dict(Document.objects.values_list("title", "accession")) == {"A": "2", "B": "1"}


@pytest.mark.parametrize(
    "bad",
    [{"restricted": "maybe"}, {"accession": "9" * 101}, {"terms": [{"term": "X", "link": "?"}]}],
)
def test_a_bad_record_stops_everything_unless_skipped(load, bad):
    records = [{"title": "Good", "circulation": ["newcomer"]}, bad]
    with pytest.raises(CommandError, match="line 2"):
        load(*records)
    assert not any(model.objects.exists() for model in (Document, Batch, User, Vocabulary))
    assert "line 2" in load(*records, flags=["--skip-bad"])
    assert not Document.objects.get().circulation.get().has_usable_password()


@pytest.mark.parametrize(
    "bad", [{"year": 67}, {"month": 13}, {"volume": "9" * 101}, {"doi": "10.1/" + "x" * 300}]
)
def test_a_bad_optional_value_is_kept_as_a_note(load, bad):
    assert "kept as a note" in load({"title": "Seals", **bad})
    document = Document.objects.get()
    [(name, value)] = bad.items()
    assert not getattr(document, name)
    assert list(document.extra.values()) == [value]


def test_a_dry_run_changes_nothing(load):
    said = load({"terms": [{"term": "X", "role": "2"}]}, flags=["--dry-run"])
    assert "1 document added" in said
    assert not any(model.objects.exists() for model in (Document, Batch, Role, Vocabulary))


def test_alerts_can_be_left_out(load):
    load({"title": "Old"}, flags=["--no-alerts"])
    load({"title": "New"})
    assert Document.objects.get(alerts_due__isnull=False).title == "New"


def test_an_update_keeps_what_the_record_leaves_out(load):
    make_term("New")
    make_document(make_term("Old"), make_term("Kept", vocabulary="other"), pmid="5", volume="3")
    load({"pmid": "5", "year": 1967, "terms": ["New"]}, flags=["--update"])
    assert Document.objects.values_list("title", "year", "volume").get() == ("A report", 1967, "3")
    assert {label for label, *_ in indexing()} == {"Kept", "New"}


def test_an_interrupted_import_is_never_seen():
    def interrupt(done, total):
        assert Document.objects.exists() and not released_documents().exists()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        import_documents([read_documents("a", b'{"title": "A"}')], progress=interrupt)
    assert not Document.objects.exists() and not Batch.objects.exists()


def test_a_killed_import_does_not_block_its_numbers(load):
    make_document(accession="7", status="held", batch=Batch.objects.create(name="killed"))
    load({"accession": "7", "title": "Again"})
    assert (released_documents().get().title, Batch.objects.count()) == ("Again", 1)


def test_the_medline_corpus_loads_whole():
    path = shared_file("data/corpus/medline-cohen2006-ProtonPumpInhibitors.csv")
    run("import_documents", path)
    assert released_documents().count() == 1333


def test_a_column_can_be_matched_on_the_command_line(tmp_path):
    (path := tmp_path / "table.csv").write_text("title,Job\nSeals,P-7\n")
    for wrong in ("Job", "Job=salary", "Task=project"):
        with pytest.raises(CommandError, match=wrong.split("=")[0]):
            run("import_documents", path, "--column", wrong)
    run("import_documents", path, "--column", "Job=project")
    assert Document.objects.get().project == "P-7"
