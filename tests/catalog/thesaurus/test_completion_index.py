import pytest

from catalog.thesaurus.autocomplete.completions import complete
from catalog.thesaurus.autocomplete.index import find_differences, rebuild
from catalog.thesaurus.changes.apply import apply_plan
from catalog.thesaurus.changes.merge import plan_merge
from catalog.thesaurus.changes.rename import plan_rename
from catalog.thesaurus.changes.retire import plan_retire
from catalog.thesaurus.editing.deletion import delete_with_history
from catalog.thesaurus.history.undo import undo
from catalog.thesaurus.importing.importer import import_thesaurus
from catalog.thesaurus.models import Change, LabelWord, Term
from tests.builders import make_term

pytestmark = pytest.mark.django_db

ACTIONS = {
    "rename": lambda term: apply_plan(plan_rename(term, "Shaft packings"), None),
    "merge": lambda term: apply_plan(plan_merge(term, make_term("Gaskets")), None),
    "retire": lambda term: apply_plan(plan_retire(term), None),
    "delete": lambda term: delete_with_history([term], None),
}


@pytest.mark.parametrize("action", ACTIONS)
def test_the_words_follow_a_change_and_its_undoing(action):
    ACTIONS[action](make_term("Oil seals", synonyms=["Lip seals"]))
    assert find_differences() == ([], [])
    undo(Change.objects.get(), None)
    assert find_differences() == ([], [])
    assert complete("lip")[0].term.label == "Oil seals"


def test_the_words_follow_an_import_and_its_next_edition():
    import_thesaurus(b"Seat belts\n  UF Safety belts\n")
    import_thesaurus(b"Seat belts\n  UF Lap straps\n")
    assert find_differences() == ([], [])
    assert [found.via for found in complete("strap")] == ["Lap straps"]


def test_damage_is_found_and_mended():
    make_term("Oil seals")
    make_term("Straps")
    LabelWord.objects.filter(key=b"seals").delete()
    Term.objects.filter(label="Straps").update(label="Belts")
    assert [len(rows) for rows in find_differences()] == [2, 1]
    rebuild()
    assert find_differences() == ([], [])
