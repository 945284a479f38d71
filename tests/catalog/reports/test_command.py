import pytest
from django.core.management import CommandError

from catalog.documents.models import Document, InvalidTerm
from catalog.reports.pdf import typesetter
from catalog.thesaurus.vocabularies import ensure_vocabulary
from tests.builders import make_document, make_term, run

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("name", "start"), [("a.PDF", b"%PDF"), ("a.jsonl", b'{"left"'), ("a.out", b"KWIC INDEX")]
)
def test_the_format_follows_the_extension(tmp_path, name, start):
    make_document()
    run("report", "kwic-titles", "-o", tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_a_query_narrows_the_index_and_drafts_are_left_out(rows):
    seals = make_term("Seals")
    make_document(seals, title="Gaskets")
    make_document(seals, title="Draft", status=Document.Status.DRAFT)
    make_document(title="Pumps")
    assert [row["keyword"] for row in rows("kwic-titles", "--query", 'term:"Seals"')] == ["Gaskets"]


def test_an_empty_selection_says_so():
    out, err = run("report", "dual-dictionary", "--format", "jsonl")
    assert out == ""
    assert "no documents" in err


def test_invalid_terms_come_most_frequent_first(rows):
    for typed in ("Female", "Male", "Male"):
        InvalidTerm.objects.create(
            document=make_document(), vocabulary=ensure_vocabulary(), typed=typed, match_key=typed
        )
    assert rows("invalid-terms") == [
        {"term": "Male", "accessions": ["2", "3"]},
        {"term": "Female", "accessions": ["1"]},
    ]
    assert "2  Male" in run("report", "invalid-terms")[0]


def test_an_unknown_kind_is_refused_with_the_known_ones():
    with pytest.raises(CommandError, match=r"dual-dictionary, .*kwic-titles"):
        run("report", "kwac")


def test_a_file_that_cannot_be_written_is_refused(tmp_path):
    with pytest.raises(CommandError, match="cannot be written"):
        run("report", "kwic-titles", "-o", tmp_path / "missing" / "a.txt")


def test_a_missing_pango_is_refused_and_the_earlier_file_is_kept(tmp_path, monkeypatch):
    def without_pango(name):
        raise OSError("cannot load library 'libpango-1.0-0'")

    monkeypatch.setattr(typesetter, "import_module", without_pango)
    earlier = tmp_path / "kwic.pdf"
    earlier.write_text("last month's")
    with pytest.raises(CommandError, match="apt install libpango"):
        run("report", "kwic-titles", "-o", earlier)
    assert list(tmp_path.iterdir()) == [earlier]
    assert earlier.read_text() == "last month's"
