import pytest

from catalog.thesaurus.editing.relations import relate
from catalog.thesaurus.models import EntryTerm, PostOn, Relation
from tests.builders import make_document, make_entry, make_term, run

pytestmark = pytest.mark.django_db


def findings(name):
    return run("check_thesaurus", "--only", name)[0].splitlines()


def test_a_sound_thesaurus_has_no_findings():
    make_term("Gaskets", make_term("Seals", synonyms=["Sealants"]))
    assert run("check_thesaurus")[0] == ""


def test_safe_mends_clear_their_findings_and_change_no_posting():
    top = make_term("Top", synonyms=["Top"])
    low = make_term("Low", make_term("Middle", top), top)
    relate(low, Relation.Kind.RELATED, top)
    relate(top, Relation.Kind.LOOP, low)
    closure = set(PostOn.objects.values_list("term", "posts_on"))
    kinds = [line.partition(":")[0] for line in run("check_thesaurus")[0].splitlines()]
    assert kinds == ["loop", "redundant-parent", "related-in-hierarchy", "shared-label"]
    assert run("check_thesaurus", "--mend")[0] == ""
    assert set(PostOn.objects.values_list("term", "posts_on")) == closure


def test_orphans_and_unused_terms():
    make_document(make_term("Gaskets", make_term("Seals")))
    make_term("Alone")
    assert findings("orphan") == ["orphan: “Alone” has no broader, narrower or related term."]
    assert findings("unused") == ["unused: “Alone” has no postings and is in no profile."]


@pytest.mark.parametrize(
    ("one", "other", "alike"),
    [
        ("Gasket", "Gaskets", True),
        ("Acetic acid", "Acid, acetic", True),
        ("Seat belts", "Seatbelts", True),
        ("Sulphur", "Sulfur", True),
        ("Colour", "Color", True),
        ("Polyethylene", "Polyehtylene", True),
        ("Styrene (1)", "Styrene (2)", False),
        ("Ethylamine", "Methylamine", False),
        ("1,2-Butanediol", "2,1-Butanediol", False),
    ],
)
def test_near_duplicates(one, other, alike):
    make_term(one), make_term(other)
    assert len(findings("near-duplicate")) == alike


def test_shared_labels_notations_and_missing_languages():
    one, other = make_term("Seals", notation="7"), make_term("Seals", notation="7", qualifier="zoo")
    make_entry("Dichtungen", one, kind=EntryTerm.Kind.TRANSLATION, language="de")
    assert findings("shared-label") == ["shared-label: “Seals” and “Seals [zoo]” have one label."]
    assert "notation 7" in findings("notation")[0]
    assert findings("missing-language") == [f"missing-language: “{other}” has no label in de."]


def test_one_click_mends_one_finding(as_curator):
    top = make_term("Top")
    middle = make_term("Middle", top)
    first, _ = make_term("First", middle, top), make_term("Second", middle, top)
    address = "/thesaurus/health/main/redundant-parent/"
    assert address in as_curator.get("/thesaurus/health/").text
    as_curator.post(address, {"only": f"{first.pk}-post_on-{top.pk}"})
    assert ["Second" in line for line in findings("redundant-parent")] == [True]
