import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from django.urls import reverse

from catalog.formats.thesaurus.records import Concept, Thesaurus
from catalog.jobs.models import Job
from catalog.thesaurus.editing.relations import unrelate
from catalog.thesaurus.importing.importer import import_thesaurus, store_thesaurus
from catalog.thesaurus.models import Change, EntryTerm, Note, PostOn, Relation, Term, Vocabulary
from catalog.thesaurus.queries.lookup import Outcome, look_up
from tests.builders import make_term, run, shared_file

pytestmark = pytest.mark.django_db

SEALS = """Seals
  GT Gaskets
  RT Straps
  UF Sealants
  SN Not animals.
  SECTION 1
Gaskets
  PO Seals
  GT Head gaskets
Straps
  RT Seals
Strap seals
  USE+ Straps
  USE+ Seals
"""


@pytest.fixture
def load(tmp_path):
    def import_text(text, *options):
        (tmp_path / "terms").write_text(text, encoding="utf-8")
        return run("import_thesaurus", tmp_path / "terms", *options)[1]

    return import_text


def counts():
    return [model.objects.count() for model in (Term, Relation, EntryTerm, Note, PostOn)]


def posts_on(label):
    return set(PostOn.objects.filter(term__label=label).values_list("posts_on__label", flat=True))


def test_imported_terms_post_and_are_looked_up(load):
    assert "4 terms, 2 post-on relations, 1 other relation" in load(SEALS)
    assert posts_on("Head gaskets") == {"Head gaskets", "Gaskets", "Seals"}
    assert look_up("strap seals").outcome is Outcome.COMPOUND


def test_importing_again_adds_nothing(load):
    load(SEALS)
    before = counts()
    assert "0 terms" in load(SEALS)
    assert counts() == before


def test_a_second_file_extends_known_terms(load):
    load(SEALS)
    load("SEALS\n PO Parts\n CODE 7\nO-rings\n PO Sealants")
    assert Term.objects.get(label="Seals").notation == "7"
    assert "Parts" in posts_on("Head gaskets")
    assert posts_on("O-rings") == {"O-rings", "Seals", "Parts"}


def test_a_uri_outranks_a_label():
    term = make_term("Seals", uri="urn:x:1")
    concepts = [Concept("a", "Seals", uri="urn:x:1"), Concept("b", "Seals", uri="urn:x:2")]
    summary = store_thesaurus(Thesaurus({each.key: each for each in concepts}), term.vocabulary)
    assert (summary.terms, summary.known_terms) == (1, 1)


def test_the_closing_link_of_a_loop_is_kept_but_does_not_post(load):
    text = "A\n PO B\nB\n PO C\nC\n PO A"
    assert "C → A → B → C" in load(text)
    assert "C → A → B → C" in load(text)
    assert Relation.objects.get(kind=Relation.Kind.LOOP).source.label == "C"
    assert posts_on("C") == {"C"}


def test_a_held_link_posts_once_the_loop_is_broken(load):
    load("A\n PO B\nB\n PO A")
    unrelate(Term.objects.get(label="A"), Relation.Kind.POST_ON, Term.objects.get(label="B"))
    load("B\n PO A")
    assert Relation.objects.get().kind == Relation.Kind.POST_ON


def test_a_short_code_goes_to_one_term(load):
    assert "“Seals” has it" in load("Seals\n ABBR SL\nSlag\n ABBR SL")
    assert Term.objects.get(short_code="SL").label == "Seals"


def test_language_is_the_vocabularys_or_else_the_terms(load):
    load("Tiivisteet", "--language", "fi")
    load("Seals", "--language", "en")
    assert Vocabulary.objects.get().language == "fi"
    assert dict(Term.objects.values_list("label", "language")) == {"Tiivisteet": "", "Seals": "en"}


def test_a_dry_run_stores_nothing(load):
    assert "Would add" in load(SEALS, "--dry-run")
    assert not Vocabulary.objects.exists()


@pytest.mark.parametrize("text", [SEALS + "  XX Joints", SEALS + "x" * 501, "\n"])
def test_a_bad_file_stores_nothing(load, text):
    with pytest.raises(CommandError):
        load(text)
    assert not Vocabulary.objects.exists()


def test_mesh_loads_whole():
    run("import_thesaurus", shared_file("data/thesauri/mesh-mtrees2021.bin"))
    assert counts()[:2] == [29_915, 40_659]


def test_curators_upload_a_file(as_curator, as_indexer):
    url = reverse("thesaurus:import")
    assert as_indexer.get(url).status_code == 403
    given = {"file": SimpleUploadedFile("seals.txt", SEALS.encode()), "vocabulary": "parts"}
    assert "4 terms" in as_curator.post(url, given, follow=True).text
    as_curator.post(reverse("jobs:confirm", args=[Job.objects.get().pk]))
    assert Vocabulary.objects.get().slug == "parts"


def test_an_import_is_a_line_of_history_and_a_dry_run_is_not(db):
    import_thesaurus(b"Seals\n  GT Gaskets\n", dry_run=True)
    import_thesaurus(b"Seals\n  GT Gaskets\n")
    assert Change.objects.get().description == "Imported tagged text into Main"
