import pytest

from catalog.thesaurus.editing.relations import relate
from catalog.thesaurus.models import EntryTerm, Note, Relation, Section
from catalog.thesaurus.vocabularies import ensure_vocabulary
from tests.builders import make_document, make_entry, make_term, run, shared_file

pytestmark = pytest.mark.django_db


def printed(kind, *options):
    return run("report", kind, *options)[0]


@pytest.mark.parametrize("name", ["seals.cards", "seals.txt"])
def test_the_clusters_print_as_in_horvaths_figure(name):
    run("import_thesaurus", shared_file(f"examples/{name}"))
    figure = shared_file("examples/seals.txt").read_text().replace("\n  ", "\n   ").strip()
    assert figure in printed("thesaurus").replace("\n\n", "\n")


def test_a_cluster_has_notes_and_references_but_no_ghosts(rows):
    geon = make_term("Geon", make_term("Resins"), trade_name=True, synonyms=["Vinyl"])
    Note.objects.create(term=geon, text="Any grade.")
    relate(geon, Relation.Kind.GHOST, make_term("Products"))
    text = printed("thesaurus")
    assert "Geon (TRADE NAME)\n   SN Any grade.\n   SF Vinyl\n   PO Resins\n\n" in text
    assert "Vinyl\n   SEE Geon (TRADE NAME)" in text
    assert text.count("Products") == 1
    assert "Any grade" not in printed("thesaurus", "--no-notes")


def test_a_see_reference_tells_a_choice_from_a_compound():
    acid, phenyl = make_term("Acid"), make_term("Phenyl")
    make_entry("Cinnamic", acid, phenyl, kind=EntryTerm.Kind.PART)
    make_entry("Either", acid, phenyl)
    text = printed("thesaurus")
    assert "Cinnamic\n   SEE Acid\n     + Phenyl" in text
    assert "Either\n   SEE Acid\n    or Phenyl" in text
    assert "SF Cinnamic (with Phenyl)" in text


def test_sections_come_in_order_and_hidden_entries_only_when_asked_for(rows):
    chemicals = Section.objects.create(vocabulary=ensure_vocabulary("main"), number=20, name="Oils")
    make_entry("Aceton", make_term("Acetone", section=chemicals), kind=EntryTerm.Kind.HIDDEN)
    make_term("Abrasion")
    assert [row["term"] for row in rows("thesaurus")] == ["Acetone", "Abrasion"]
    sections = [row["section"] for row in rows("thesaurus", "--hidden-entries")]
    assert sections == ["Section 20. Oils", "Other terms", "Hidden entries"]


@pytest.mark.parametrize("kind", ["thesaurus", "hierarchy", "code-dictionary", "profile-form"])
def test_a_search_narrows_a_list_to_the_terms_used(rows, kind):
    used = make_term("Seals", short_code="SE")
    make_term("Belts", short_code="BE"), make_term("Old", short_code="OL", retired=True)
    assert [row["term"] for row in rows(kind)] == ["Belts", "Seals"]
    make_document(used, year=1967)
    assert [row["term"] for row in rows(kind, "--query", "year:1967")] == ["Seals"]


def test_the_schedule_follows_the_notation(rows):
    polymers = make_term("Polymers", notation="01.0.0.0.00")
    vinyl = make_term("Vinyl", polymers, notation="01.1.0.0.00", synonyms=["Ethenyl"])
    make_term("Dienes", polymers, notation="01.2.0.0.00")
    make_term("Uncoded", vinyl)
    relate(vinyl, Relation.Kind.INDEX_ALSO, make_term("Amides"))
    placed = [(row["term"], row["level"]) for row in rows("hierarchy")]
    assert placed == [("Polymers", 1), ("Vinyl", 2), ("Uncoded", 3), ("Dienes", 2), ("Amides", 1)]
    text = " ".join(printed("hierarchy").split())
    assert "01.1.0.0.00 . Vinyl Synonyms: Ethenyl Index also: Amides" in text
    assert rows("hierarchy", "--order", "tree")[2]["term"] == "Dienes"


def test_the_tree_unfolds_a_term_with_two_parents_once(lines):
    belts = make_term("Seat belts", make_term("Belts"), make_term("Safety"))
    make_term("Lap belts", belts)
    tree = ["Belts", ". Seat belts", ". . Lap belts", "Safety", ". Seat belts (see under Belts)"]
    assert lines("hierarchy")[2:] == tree


def test_the_code_dictionary_runs_by_term_or_by_code(rows):
    for label, code in (("Boron", "QB"), ("Coordination", "CC"), ("Uncoded", "")):
        make_term(label, short_code=code)
    assert [row["code"] for row in rows("code-dictionary")] == ["QB", "CC"]
    assert [row["code"] for row in rows("code-dictionary", "--order", "code")] == ["CC", "QB"]
    assert rows("code-dictionary", "--omit-elements") == [{"code": "CC", "term": "Coordination"}]
