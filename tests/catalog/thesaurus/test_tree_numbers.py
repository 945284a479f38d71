"""Posting by tree number, as PubMed does it."""

import json
from itertools import permutations

import pytest
from django.db import transaction
from django.urls import reverse

from catalog.errors import Refusal
from catalog.thesaurus.changes.apply import apply_plan
from catalog.thesaurus.changes.merge import plan_merge
from catalog.thesaurus.changes.move import plan_move
from catalog.thesaurus.changes.retire import plan_retire
from catalog.thesaurus.changes.split import plan_split
from catalog.thesaurus.closure import compute_closure, read_parents, refresh_closure
from catalog.thesaurus.editing.relations import unrelate
from catalog.thesaurus.exporting.output_formats import OUTPUT_FORMATS
from catalog.thesaurus.history.undo import undo
from catalog.thesaurus.importing.importer import import_thesaurus
from catalog.thesaurus.models import Change, PostOn, Term, Vocabulary
from catalog.thesaurus.queries import tree
from catalog.thesaurus.queries.hierarchy import find_broader_terms
from tests.builders import make_document, make_term, run

# Ethics and Morals stand above each other, in different trees.
TREES = """Digestive;C06
Swallowing;C06.1
Reflux;C06.1.1
Throat;C09
Swallowing;C09.1
Choking;C09.1.1
Behavior;F01
Morals;F01.1
Ethics;F01.1.1
Humanities;K01
Ethics;K01.1
Morals;K01.1.1
Virtues;K01.1.1.1
"""


@pytest.fixture(autouse=True)
def _mesh(db):
    assert import_thesaurus(TREES.encode()).warnings == []


def get(label):
    return Term.objects.get(label=label, vocabulary__slug="main")


def read_closure(slug="main"):
    closure = {}
    rows = PostOn.objects.filter(term__vocabulary__slug=slug)
    for label, broader in rows.values_list("term__label", "posts_on__label"):
        closure.setdefault(label, set()).add(broader)
    return closure


def above(label):
    return read_closure()[label] - {label}


def assert_closure_is_fresh():
    expected = compute_closure(read_parents(Term.objects.values_list("pk", flat=True)))
    pairs = {(term, broader) for term in expected for broader in expected[term]}
    assert set(PostOn.objects.values_list("term", "posts_on")) == pairs


def test_a_heading_posts_on_those_whose_numbers_begin_its_own():
    rows = [line.split(";") for line in TREES.splitlines()]
    expected = {}
    for label, number in rows:
        broader = {other for other, prefix in rows if number.startswith(prefix)}
        expected.setdefault(label, set()).update(broader)
    assert read_closure() == expected


def test_search_the_form_and_the_paths_keep_to_the_tree():
    reflux = get("Reflux")
    make_document(reflux, accession="R1")
    assert "R1" in run("search", 'term:"Digestive"')[0]
    assert "R1" not in run("search", 'term:"Throat"')[0]
    assert find_broader_terms([reflux.pk])[reflux.pk] == [get("Swallowing"), get("Digestive")]
    assert tree.find_paths_to_top(reflux, 9) == [[get("Digestive"), get("Swallowing")]]
    paths = tree.find_paths_to_top(get("Morals"), 9)
    assert paths == [[get("Behavior")], [get("Humanities"), get("Ethics")]]
    run("verify")


def test_the_tree_shows_under_a_heading_the_terms_of_that_tree(as_reader):
    page = as_reader.get(reverse("thesaurus:branch", args=[get("Throat").pk]))
    [(term, count, address, *_)] = page.context["rows"]
    assert (term.label, count) == ("Swallowing", 1)
    below = as_reader.get(address).content.decode()
    assert "Choking" in below
    assert "Reflux" not in below


def test_the_printed_hierarchy_has_a_line_for_each_tree_number():
    lines = run("report", "hierarchy", "--format", "jsonl")[0].splitlines()
    printed = [(row["term"], row["level"]) for row in map(json.loads, lines)]
    rows = [line.split(";") for line in TREES.splitlines()]
    rows = rows[6:9] + rows[:3] + rows[9:] + rows[3:6]
    assert printed == [(label, number.count(".") + 1) for label, number in rows]


def test_a_local_term_takes_all_places_of_its_heading():
    make_term("Hiccups", get("Swallowing"))
    assert above("Hiccups") == {"Swallowing", "Digestive", "Throat"}


def test_a_moved_heading_takes_its_branch_along_and_leaves_the_other_tree_alone():
    apply_plan(plan_move(get("Swallowing"), [get("Throat"), get("Behavior")]), None)
    assert above("Reflux") == {"Swallowing", "Behavior"}
    apply_plan(plan_move(get("Swallowing"), [get("Throat"), get("Digestive")]), None)
    assert above("Reflux") == {"Swallowing", "Digestive"}


def test_a_place_that_loses_its_broader_term_is_named_and_stays_in_the_tree():
    plan = plan_move(get("Swallowing"), [get("Throat")])
    assert "C06.1" in plan.remarks[-1]
    apply_plan(plan, None)
    assert above("Reflux") == {"Swallowing"}
    top = tree.find_top_level(Vocabulary.objects.get())
    assert get("Swallowing") in top.terms
    assert top.numbers == {get("Swallowing").pk: ("C06.1",)}


def test_a_merge_hands_on_the_places():
    apply_plan(plan_merge(get("Swallowing"), get("Virtues")), None)
    assert above("Reflux") == {"Virtues", "Digestive"}


def test_the_new_terms_of_a_split_take_the_places():
    apply_plan(plan_split(get("Swallowing"), ["Gulping", "Sipping"]), None)
    assert above("Reflux") == {"Gulping", "Sipping", "Digestive"}


def test_the_narrower_terms_of_a_retired_heading_stay_in_their_trees():
    apply_plan(plan_retire(get("Swallowing")), None)
    assert (above("Reflux"), above("Choking")) == ({"Digestive"}, {"Throat"})


def test_changes_among_headings_that_stand_above_each_other_can_be_undone():
    before = read_closure()
    terms = [get(label) for label in ("Ethics", "Morals", "Virtues", "Swallowing")]
    plans = [plan_retire(terms[0]), plan_split(terms[1], ["Habits", "Manners"])]
    plans += [plan_merge(term, other) for term, other in permutations(terms, 2)]
    plans.append(plan_move(terms[0], [terms[3]]))
    for plan in plans:
        with transaction.atomic():
            change = apply_plan(plan, None)
            assert_closure_is_fresh()
            undo(change, None)
            assert read_closure() == before, plan.description
            transaction.set_rollback(True)


def test_a_true_loop_is_refused():
    with pytest.raises(Refusal, match="loop"):
        plan_move(get("Digestive"), [get("Reflux")])


@pytest.mark.parametrize("name", ["turtle", "rdfxml", "ntriples", "jsonld", "text", "csv"])
def test_an_export_posts_as_the_original(name):
    make_term("Hiccups", get("Swallowing"))
    apply_plan(plan_merge(get("Choking"), get("Virtues")), None)
    export = OUTPUT_FORMATS[name].produce(Vocabulary.objects.get())
    import_thesaurus(export.content, "copy")
    assert read_closure("copy") == read_closure()


def test_cards_say_that_they_cannot_hold_tree_numbers():
    export = OUTPUT_FORMATS["cards"].produce(Vocabulary.objects.get())
    assert "tree numbers (13)" in export.warnings[-1]


def test_the_hierarchy_of_mesh_is_no_fault():
    import_thesaurus(b"Reflux;C06.2\nDigestive;C06\n")
    assert run("check_thesaurus", "--only", "loop", "--only", "redundant-parent")[0] == ""


def test_an_added_heading_finds_its_stored_parent():
    summary = import_thesaurus(b"Gagging;C09.1.2\n")
    assert above("Gagging") == {"Swallowing", "Throat"}
    assert summary.warnings == []


def test_mesh_from_an_earlier_release_asks_for_its_file_and_loses_nothing(as_curator):
    unrelate(get("Ethics"), "post_on", get("Morals"))
    Term.objects.update(tree_numbers="")
    refresh_closure(Term.objects.values_list("pk", flat=True))
    description = f"Imported MeSH tree file into {Vocabulary.objects.get()}"
    Change.objects.create(description=description, can_be_undone=False)
    make_document(get("Reflux"), make_term("Hiccups", get("Choking")), accession="R1")
    run("verify", "--rebuild")
    advice = "Import the MeSH file again"
    assert advice in run("verify")[1]
    assert advice in run("check_thesaurus")[0]
    assert advice in as_curator.get("/thesaurus/").content.decode()

    import_thesaurus(TREES.encode())
    assert advice not in run("verify")[1]
    assert above("Hiccups") == {"Choking", "Swallowing", "Throat"}
    assert "R1" in run("search", 'only:"Reflux"')[0]


def test_a_new_edition_moves_a_heading_between_trees_and_can_be_undone():
    before = read_closure()
    import_thesaurus(TREES.replace("Reflux;C06.1.1", "Reflux;C09.1.2").encode())
    assert above("Reflux") == {"Swallowing", "Throat"}
    run("undo_thesaurus_import")
    assert read_closure() == before
