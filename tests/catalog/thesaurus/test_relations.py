import pytest

from catalog.errors import Refusal
from catalog.thesaurus.editing.relations import (
    Edge,
    LoopRefused,
    change_relations,
    relate,
    unrelate,
)
from catalog.thesaurus.models import Relation
from catalog.thesaurus.queries.hierarchy import find_broader_terms, find_index_also_terms
from tests.builders import make_term

pytestmark = pytest.mark.django_db
Kind = Relation.Kind


def posted(term):
    return set(term.closure_up.values_list("posts_on__label", flat=True))


def test_posting_is_transitive_and_follows_a_move():
    ketones, solvents = make_term("Ketones"), make_term("Solvents")
    simple = make_term("Simple ketones", ketones)
    acetone = make_term("Acetone", simple)
    assert posted(acetone) == {"Acetone", "Simple ketones", "Ketones"}
    unrelate(simple, Kind.POST_ON, ketones)
    relate(simple, Kind.GHOST, solvents)
    assert posted(acetone) == {"Acetone", "Simple ketones", "Solvents"}
    assert find_broader_terms([acetone.pk]) == {acetone.pk: [simple, solvents]}


def test_a_loop_is_refused_with_its_path():
    top = make_term("Top")
    bottom = make_term("Bottom", make_term("Middle", top))
    with pytest.raises(LoopRefused, match="Top → Bottom → Middle → Top"):
        relate(top, Kind.POST_ON, bottom)
    assert posted(top) == {"Top"}


def test_one_change_can_turn_a_hierarchy_round():
    a = make_term("A")
    b = make_term("B", a)
    change_relations([Edge(a.pk, Kind.POST_ON, b.pk)], [Edge(b.pk, Kind.POST_ON, a.pk)])
    assert (posted(a), posted(b)) == ({"A", "B"}, {"B"})


def test_related_terms_are_stored_once_and_never_post():
    a, b = make_term("A"), make_term("B")
    relate(b, Kind.RELATED, a)
    relate(a, Kind.RELATED, b)
    assert Relation.objects.count() == 1
    assert posted(b) == {"B"}


def test_relations_stay_inside_a_vocabulary():
    with pytest.raises(Refusal, match="different vocabularies"):
        relate(make_term("A"), Kind.POST_ON, make_term("B", vocabulary="other"))


def test_index_also_is_inherited_and_does_not_post():
    family, esters = make_term("Acrylate polymers"), make_term("Ester containing polymers")
    member = make_term("Acrylate (1)", family)
    relate(family, Kind.INDEX_ALSO, esters)
    assert find_index_also_terms([member.pk]) == {member.pk: [esters]}
    assert "Ester containing polymers" not in posted(member)
