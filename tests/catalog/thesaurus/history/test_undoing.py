import pytest

from catalog.documents.editing.indexing import IndexingLine, set_indexing
from catalog.errors import Refusal
from catalog.thesaurus.changes.apply import apply_plan
from catalog.thesaurus.changes.merge import plan_merge
from catalog.thesaurus.changes.move import plan_move
from catalog.thesaurus.changes.rename import plan_rename
from catalog.thesaurus.editing.deletion import delete_with_history
from catalog.thesaurus.history import record_change, record_without_undo
from catalog.thesaurus.history.undo import undo
from catalog.thesaurus.models import Change, Term
from catalog.thesaurus.queries.lookup import look_up
from tests.builders import make_document, make_term

pytestmark = pytest.mark.django_db


def added(label, *broader):
    with record_change(None, f"Added {label}", []) as record:
        term = make_term(label, *broader)
    return term, record.change


def test_a_deleted_term_comes_back_with_its_cluster():
    term = make_term("Seals", make_term("Devices"), synonyms=["Packings"])
    low = make_term("Gaskets", term)
    delete_with_history([term], None)
    undo(Change.objects.get(), None)
    assert look_up("Packings").terms[0].uri == term.uri
    assert low.closure_up.count() == 3


def test_two_merges_in_a_row_are_undone_from_the_last():
    a, b, c = map(make_term, "ABC")
    document = make_document(a)
    first, second = apply_plan(plan_merge(a, b), None), apply_plan(plan_merge(b, c), None)
    with pytest.raises(Refusal, match="“A” has been changed since"):
        undo(first, None)
    undo(second, None)
    undo(first, None)
    assert document.assignments.get().term == a
    with pytest.raises(Refusal, match="undone already"):
        undo(first, None)


def test_a_document_indexed_again_since_a_merge_is_left_alone(as_curator):
    old, new, other = map(make_term, ["Old", "New", "Other"])
    untouched, edited = make_document(old), make_document(old)
    change = apply_plan(plan_merge(old, new), None)
    set_indexing({edited.pk: [IndexingLine(other.pk, "Other")]})
    assert "1 of 2 documents" in as_curator.post(change.get_absolute_url(), follow=True).text
    assert [each.assignments.get().term for each in (untouched, edited)] == [old, other]


def test_a_new_term_stays_once_it_has_documents_or_narrower_terms():
    term, change = added("Seals")
    document = make_document(term)
    with pytest.raises(Refusal, match="in use by 1 assignment"):
        undo(change, None)
    document.delete()
    low = make_term("Gaskets", term)
    with pytest.raises(Refusal, match=r"“Gaskets” has been added since"):
        undo(change, None)
    low.delete()
    undo(change, None)
    assert not Term.objects.exists()


def test_a_rename_is_undone_past_other_edits_but_not_onto_a_label_taken_since():
    term = make_term("Lorries")
    change = apply_plan(plan_rename(term, "Trucks", keep_old=False), None)
    Term.objects.update(short_code="TR")
    _, adding = added("Lorries")
    with pytest.raises(Refusal, match="another term is now called"):
        undo(change, None)
    undo(adding, None)
    undo(change, None)
    assert Term.objects.values_list("label", "short_code").get() == ("Lorries", "TR")


@pytest.mark.parametrize("reason", ["loop", "deleted since", "retired since"])
def test_a_move_is_not_undone_when_the_old_place_is_gone(reason):
    term = make_term("Seals", old := make_term("Old"))
    change = apply_plan(plan_move(term, []), None)
    if reason == "loop":
        apply_plan(plan_move(old, [term]), None)
    elif reason == "deleted since":
        old.delete()
    else:
        apply_plan(plan_merge(old, make_term("New")), None)
    with pytest.raises(Refusal, match=reason):
        undo(change, None)


def test_a_line_without_undo_says_so(as_curator):
    page = as_curator.post(record_without_undo(None, "Imported a file").get_absolute_url())
    assert "cannot be undone" in page.text
