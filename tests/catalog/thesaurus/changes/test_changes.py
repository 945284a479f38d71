import pytest
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from catalog.documents.models import Assignment, Document
from catalog.documents.signals import postings_moved
from catalog.errors import Refusal
from catalog.thesaurus.changes.apply import apply_plan
from catalog.thesaurus.changes.merge import plan_merge
from catalog.thesaurus.changes.move import plan_move
from catalog.thesaurus.changes.preview import build_preview
from catalog.thesaurus.changes.rename import plan_rename
from catalog.thesaurus.changes.retire import plan_reinstate, plan_retire
from catalog.thesaurus.changes.split import SplitAllocation, plan_split
from catalog.thesaurus.editing.relations import relate
from catalog.thesaurus.history.snapshots import take_snapshot
from catalog.thesaurus.history.undo import undo
from catalog.thesaurus.models import PostOn, Relation, Term, Vocabulary
from catalog.thesaurus.queries.lookup import Outcome, look_up
from sdi.models import ProfileTerm
from sdi.profiles.weighted_terms import build_weighted_terms
from tests.builders import make_document, make_entry, make_term, run
from tests.sdi.builders import make_profile

pytestmark = pytest.mark.django_db


def do(plan):
    change = apply_plan(plan, None)
    plan.term.refresh_from_db()
    return change


def broader(term):
    return {each.target.label for each in term.relations_out.filter(kind="post_on")}


def assigned(document):
    return [(each.term.label, each.link, each.major) for each in document.assignments.all()]


def lines(profile):
    return [(each.label, each.weight) for each in build_weighted_terms(profile.terms.all())]


def everything():
    return (
        take_snapshot(list(Term.objects.values_list("pk", flat=True))),
        set(PostOn.objects.values_list("term", "posts_on")),
        set(Assignment.objects.values_list("document", "term", "link", "role", "major", "typed")),
        set(ProfileTerm.objects.values_list("profile", "line", "term", "role", "weight")),
    )


def test_a_rename_may_swap_the_label_with_a_synonym():
    term = make_term("Lorries", synonyms=["Trucks"])
    do(plan_rename(term, "Trucks"))
    assert [entry.label for entry in term.entry_terms.all()] == ["Lorries"]
    do(plan_rename(term, "Wagons", keep_old=False))
    assert look_up("Trucks").outcome is Outcome.UNKNOWN


def test_a_rename_to_another_terms_label_suggests_a_merge():
    make_term("Trucks")
    with pytest.raises(Refusal, match="merge them"):
        plan_rename(make_term("Lorries"), "Trucks")


def test_a_move_shows_the_branchs_documents_and_the_profiles_that_gain_or_lose_it(reader):
    top = make_term("Top")
    old, new = make_term("Old", top), make_term("New", top)
    term = make_term("Seals", old)
    make_document(low := make_term("Gaskets", term))
    for each in (top, old, new):
        make_profile(reader, (each, 9), name=each.label)
    documents, profiles = build_preview(plan := plan_move(term, [new])).users
    assert (documents.total, profiles.total) == (1, 2)
    do(plan)
    assert broader(term) == {"New"}
    with pytest.raises(Refusal, match="loop"):
        plan_move(term, [low])


def test_hierarchical_codes_follow_a_move_and_a_merge_and_their_undoing():
    one, two = make_term("One", notation="01.0.0.0.00"), make_term("Two", notation="02.0.0.0.00")
    low = make_term(
        "Low", mid := make_term("Mid", one, notation="01.1.0.0.00"), notation="01.1.1.0.00"
    )
    Vocabulary.objects.update(hierarchical_notation=True)
    before = everything()
    for plan in (lambda: plan_move(mid, [two]), lambda: plan_merge(one, two)):
        mid.refresh_from_db(), one.refresh_from_db()
        change = do(plan())
        assert Term.objects.get(pk=low.pk).notation == "02.1.1.0.00"
        undo(change, None)
        assert everything() == before


def test_a_merge_leaves_one_posting_a_synonym_and_a_tombstone(as_reader):
    old, new = make_term("Lorries", synonyms=["HGV"], short_code="LO"), make_term("Trucks")
    both = make_document((new, "A"), (old, "A", "", True), (old, "B"))
    Document.objects.update(alerts_due=None)
    do(plan_merge(old, new))
    assert assigned(both) == [("Trucks", "A", True), ("Trucks", "B", False)]
    assert {look_up(typed).terms for typed in ("Lorries", "HGV", "LO")} == {(new,)}
    assert as_reader.get(old.get_absolute_url()).url == new.get_absolute_url()
    assert not Document.objects.exclude(alerts_due=None).exists()


def test_a_merge_repoints_profiles_and_keeps_the_stronger_weight(reader):
    old, new, oil = map(make_term, ["Lorries", "Trucks", "Oil"])
    profile = make_profile(reader, (new, 3), (old, 9), ((old, oil), 2), ((old, new), 1))
    do(plan_merge(old, new))
    assert lines(profile) == [("Trucks", 9), ("Trucks + Oil", 2)]


def test_merging_into_a_term_further_down_keeps_the_branch_in_place():
    old = make_term("Old", make_term("Top"))
    middle, aside = make_term("Middle", old), make_term("Aside", old)
    do(plan_merge(old, new := make_term("New", middle)))
    assert [broader(each) for each in (middle, new, aside)] == [{"Top"}, {"Middle"}, {"New"}]


def test_merging_both_parts_of_a_compound_reference_makes_it_a_synonym():
    old, new = make_term("Old"), make_term("New")
    make_entry("Both", old, new, kind="part")
    do(plan_merge(old, new))
    assert new.entry_terms.get(label="Both").kind == "synonym"


def test_rewritten_postings_are_announced_and_again_on_undo():
    document, heard = make_document(old := make_term("Old")), []

    def listen(document_ids, **_):
        heard.append(document_ids)

    postings_moved.connect(listen)
    undo(do(plan_merge(old, make_term("New"))), None)
    postings_moved.disconnect(listen)
    assert heard == [[document.pk], [document.pk]]


def test_a_split_sends_each_document_where_it_was_told(reader):
    term = make_term("Mercury", make_term("Things"))
    make_term("Planets")
    first, second, third = (make_document(term) for _ in range(3))
    profile = make_profile(reader, (term, 9))
    shares = SplitAllocation(documents=0, by_document={second.pk: 1, third.pk: None})
    do(plan_split(term, ["Quicksilver", "Planets"], shares=shares))
    went = [[label for label, *_ in assigned(each)] for each in (first, second, third)]
    assert went == [["Quicksilver"], ["Planets"], ["Quicksilver", "Planets"]]
    assert look_up("Mercury").outcome is Outcome.AMBIGUOUS
    assert broader(Term.objects.get(label="Quicksilver")) == {"Things"}
    assert lines(profile) == [("Quicksilver", 9), ("Planets", 9)]


def test_a_split_into_a_compound_reference_gives_every_part(reader):
    document = make_document((term := make_term("Steel pipes"), "A"))
    profile = make_profile(reader, (term, 9))
    do(plan_split(term, ["Steel", "Pipes"], compound=True))
    assert assigned(document) == [("Steel", "A", False), ("Pipes", "A", False)]
    assert look_up("Steel pipes").outcome is Outcome.COMPOUND
    assert lines(profile) == [("Steel + Pipes", 9)]


def test_a_retired_term_cannot_be_assigned_but_still_finds_its_documents():
    term = make_term("Telex", make_term("Messages"))
    low, document = make_term("Telex machines", term), make_document(term)
    do(plan_retire(term))
    assert not look_up("Telex").is_valid
    for query in ("term:Telex", "term:Messages"):
        assert document.accession in run("search", query)[0]
    assert broader(low) == {"Messages"}
    do(plan_reinstate(term))
    assert look_up("Telex").terms == (term,)


def test_a_replacement_takes_the_documents_and_gives_back_the_label_on_reinstating():
    document = make_document(term := make_term("Telex"))
    do(plan_retire(term, mail := make_term("Mail")))
    assert assigned(document) == [("Mail", "", False)]
    do(plan_reinstate(term))
    assert not mail.entry_terms.exists()


TERM = st.integers(0, 5)
KINDS = st.sampled_from(["post_on", "post_on", "ghost", "related", "see_also"])


@settings(max_examples=25, deadline=None, suppress_health_check=list(HealthCheck))
@given(st.lists(st.tuples(TERM, KINDS, TERM), max_size=12), st.permutations(range(6)), st.data())
def test_in_any_hierarchy_a_change_makes_no_loop_and_is_undone_exactly(reader, ties, order, data):
    with transaction.atomic():
        terms = [make_term(f"T{n}", synonyms=[f"S{n}", "Shared"]) for n in range(6)]
        for low, kind, high in ties:
            if low > high:
                relate(terms[low], kind, terms[high])
        term, heir, other = (terms[n] for n in order[:3])
        term.notes.create(text="A note")
        make_document(term, (heir, "", "", True))
        make_profile(reader, (term, 9), (heir, -3))
        plans = [
            plan_merge(term, heir),
            plan_retire(term),
            plan_retire(term, heir),
            plan_split(term, [heir.label, other.label, "New"]),
            plan_split(term, [heir.label, "New"], compound=True),
        ]
        before = everything()
        change = do(plans[data.draw(st.integers(0, 4))])
        assert not any(each.source_id == each.target_id for each in Relation.objects.all())
        after = everything()
        undoing = undo(change, None)
        assert everything() == before
        undo(undoing, None)
        assert everything() == after
        transaction.set_rollback(True)
