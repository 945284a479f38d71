import pytest

from catalog.errors import Refusal
from catalog.thesaurus.history import record_change
from catalog.thesaurus.models import Change, Term
from tests.builders import make_term


def test_a_term_made_while_recording_is_recorded_with_its_cluster(curator):
    devices = make_term("Devices")
    with record_change(curator, "Added Seals", []):
        make_term("Seals", devices, synonyms=["Packings"])
    change = Change.objects.get()
    assert change.actor_name == "curator"
    assert {table for table, _, _ in change.differences} == {"term", "entryterm", "relation"}
    assert {term.name for term in change.terms.all()} == {"Devices", "Seals"}


def test_no_change_and_a_refused_change_leave_no_line(curator):
    seals = make_term("Seals")
    with record_change(curator, "Nothing", [seals.pk]):
        Term.objects.update(term_code=1234567)
    with pytest.raises(Refusal), record_change(curator, "Refused", []):
        make_term("Gaskets")
        raise Refusal
    assert not Change.objects.exists()
    assert Term.objects.count() == 1
