import pytest

from catalog.documents.editing.indexing import IndexingLine, set_indexing
from catalog.documents.models import Document
from catalog.thesaurus.models import EntryTerm, Role
from tests.builders import make_document, make_entry, make_term

pytestmark = pytest.mark.django_db
NEW = "/documents/new/"


@pytest.fixture
def acetone():
    term = make_term("Acetone", make_term("Ketones"), synonyms=["Propanone"])
    Role.objects.create(vocabulary=term.vocabulary, code="1", meaning="Input")
    return term


def assigned(document):
    return list(document.assignments.values_list("term__label", "link", "role", "typed"))


def test_one_form_saves_the_record_and_its_terms(as_indexer, acetone):
    record = {"title": "Solvents", "authors": "One, A.; Two, B."}
    reply = as_indexer.post(NEW, record | {"term": ["propanone", ""], "role": "1", "link": "a"})
    document = Document.objects.get()
    assert reply.url == document.get_absolute_url()
    assert (document.accession, document.author_names) == ("1", ["One, A.", "Two, B."])
    assert assigned(document) == [("Acetone", "A", "1", "propanone")]
    assert "Ketones</a> ← Acetone" in as_indexer.get(reply.url).text


def test_an_unknown_word_blocks_the_save_and_loses_nothing(as_indexer, acetone):
    page = as_indexer.post(NEW, {"title": "Solvents", "term": ["Ketones", "Acetnoe"]}).text
    assert not Document.objects.exists()
    for kept in ("Solvents", 'value="Ketones"', 'value="Acetnoe"', "Did you mean"):
        assert kept in page


@pytest.mark.parametrize(
    ("part", "message"), [("role", "has no role"), ("link", "cannot be a link")]
)
def test_a_bad_role_or_link_is_named(as_indexer, acetone, part, message):
    assert message in as_indexer.post(NEW, {"title": "T", "term": "Acetone", part: "?"}).text


def test_an_ambiguous_synonym_asks_and_a_compound_one_gives_its_parts(as_indexer, acetone):
    seals = make_term("Seals")
    make_entry("Either", acetone, seals)
    make_entry("Both", acetone, seals, kind=EntryTerm.Kind.PART)
    assert "Which is meant?" in as_indexer.post(NEW, {"title": "T", "term": "Either"}).text
    rows = {"term": ["Either", "Both"], "chosen": [seals.pk, ""], "link": ["A", "B"]}
    as_indexer.post(NEW, {"title": "T"} | rows)
    assert [each[:2] for each in assigned(Document.objects.get())] == [
        ("Seals", "A"),
        ("Acetone", "B"),
        ("Seals", "B"),
    ]


def test_a_term_is_checked_as_it_is_typed(as_indexer, acetone):
    said = as_indexer.get("/documents/check-term/", {"term": "propanone"}).text
    assert "Becomes <b>Acetone</b>" in said
    assert "Posts on Ketones" in said


def test_words_that_an_import_left_waiting_do_not_block_an_edit(as_indexer, acetone):
    document = make_document()
    set_indexing({document.pk: [IndexingLine(None, "Male", vocabulary_id=acetone.vocabulary_id)]})
    url = f"/documents/{document.pk}/edit/"
    assert "Waiting" in as_indexer.get(url).text
    row = {"term": "Male", "typed": "Male", "waiting": acetone.vocabulary_id}
    assert as_indexer.post(url, {"title": "T", "accession": "1"} | row).status_code == 302
    assert document.invalid_terms.get().typed == "Male"


def test_an_accession_number_is_not_given_twice(as_indexer):
    make_document(accession="7")
    assert "Another document" in as_indexer.post(NEW, {"title": "T", "accession": "7"}).text


def test_readers_cannot_index(as_reader):
    assert as_reader.get(NEW).status_code == 403
