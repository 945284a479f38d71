import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError

from catalog import limits
from catalog.chemistry.formulas import parse as parse_formula
from catalog.errors import Refusal
from catalog.jobs.models import Job
from tests.builders import run

pytestmark = pytest.mark.django_db
RDF = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
DOUBLING = "".join(f"@string{{m{n + 1} = m{n} # m{n}}}\n" for n in range(60))


@pytest.mark.parametrize("depth", [101, 50_000])
@pytest.mark.parametrize(
    ("command", "start", "opener", "closer", "end"),
    [
        ("import_documents", '{"title": "A", "x": ', "[", "]", "}"),
        ("import_documents", "<PubmedArticleSet><PubmedArticle>", "<i>", "</i>", ""),
        ("import_documents", "@article{a, title = {", "{", "}", "}}"),
        ("import_profiles", '{"user": ', "[", "]", "}"),
        ("import_thesaurus", '{"@id": "urn:a", "urn:b": ', "[", "]", "}"),
        ("import_thesaurus", "@prefix : <urn:x:> . :a :p ", "<<( :s :p ", ")>> ", "."),
        ("import_thesaurus", RDF, "<rdf:Description>", "</rdf:Description>", "</rdf:RDF>"),
    ],
)
def test_deep_nesting_is_refused(tmp_path, command, start, opener, closer, end, depth):
    (tmp_path / "deep").write_text(start + opener * depth + closer * depth + end)
    with pytest.raises(CommandError, match=r"nested more than \d+ deep"):
        run(command, tmp_path / "deep")


def test_bibtex_macros_cannot_double_for_ever(tmp_path):
    (tmp_path / "bib").write_text('@string{m0 = "ab"}\n' + DOUBLING + "@book{a, title = m60}")
    with pytest.raises(CommandError, match="joins more than"):
        run("import_documents", tmp_path / "bib")


@pytest.mark.parametrize(
    ("query", "reason"),
    [("a" * 5001, "5,000 characters"), ("(a OR b AND " * 40 + "c" + ")" * 40, "30 deep")],
    ids=["long", "deep"],
)
def test_a_query_past_a_limit_is_refused_in_the_command_and_the_page(as_reader, query, reason):
    with pytest.raises(CommandError, match=reason):
        run("search", query)
    assert reason in as_reader.get("/search/", {"q": query}).text


def test_a_formula_past_a_limit_is_refused():
    for formula, reason in (("CH" * 201, "400 characters"), ("(" * 9 + "C" + ")" * 9, "8 deep")):
        with pytest.raises(Refusal, match=reason):
            parse_formula(formula)


def test_a_large_file_is_refused_unread(tmp_path):
    with (tmp_path / "sparse").open("wb") as file:
        file.truncate(limits.LARGEST_FILE + 1)
    with pytest.raises(CommandError, match="larger than 2,000 MB"):
        run("import_documents", tmp_path / "sparse")


def test_a_large_upload_is_refused(as_indexer, monkeypatch):
    monkeypatch.setattr(limits, "LARGEST_UPLOAD", limits.MEGABYTE)
    file = SimpleUploadedFile("large.csv", b"x" * limits.MEGABYTE)
    page = as_indexer.post("/documents/import/", {"file": file})
    assert (page.status_code, "1 MB at most" in page.text) == (413, True)
    assert not Job.objects.exists()


def test_a_large_form_is_refused(as_indexer):
    page = as_indexer.post("/documents/new/", {"title": "x" * limits.LARGEST_FORM})
    assert (page.status_code, "too much text" in page.text) == (400, True)
