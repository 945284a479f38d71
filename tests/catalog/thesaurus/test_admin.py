import pytest
from django.urls import reverse

from catalog.thesaurus.admin import term_form
from catalog.thesaurus.editing.relations import relate
from catalog.thesaurus.models import PostOn, Relation, Role, Section, Term, Vocabulary
from catalog.thesaurus.queries.lookup import Outcome, look_up
from tests.builders import make_document, make_entry, make_term

ADD = "/admin/thesaurus/term/add/"


def address(thing, action="change"):
    return reverse(f"admin:thesaurus_{thing._meta.model_name}_{action}", args=[thing.pk])


def filled_in(response):
    """What a browser would send back from the page."""
    forms = [response.context["adminform"].form]
    for inline in response.context["inline_admin_formsets"]:
        forms += [inline.formset.management_form, *inline.formset.forms]
    values = {field.html_name: field.value() for form in forms for field in form}
    return {
        name: value for name, value in values.items() if value is not None and value is not False
    }


def edit(client, url, changes):
    return client.post(url, filled_in(client.get(url)) | changes)


def entry(label, kind="synonym", *others, row=0, language=""):
    values = {"label": label, "kind": kind, "language": language}
    values["others"] = [term.pk for term in others]
    return {f"entry_terms-{row}-{name}": value for name, value in values.items()}


def posts_on(term):
    return set(PostOn.objects.filter(term=term).values_list("posts_on__label", flat=True))


def test_a_new_term_is_saved_with_its_whole_cluster(as_curator):
    belts, lap, straps, safety, cars = map(make_term, ["Belts", "Lap", "Straps", "Safety", "Cars"])
    relations = {"post_on": belts, "generic_to": lap, "related": straps, "ghost": safety}
    relations |= {"see_also": cars, "index_also": cars}
    typed = {name: [term.pk] for name, term in relations.items()} | entry("Seatbelt", "hidden")
    response = edit(as_curator, ADD, typed | {"label": "Seat belts", "notes-0-text": "In cars."})
    assert response.status_code == 302
    [term] = look_up("seatbelt").terms
    assert posts_on(lap) == {"Lap", "Seat belts", "Belts", "Safety"}
    assert [note.text for note in term.notes.all()] == ["In cars."]
    assert filled_in(as_curator.get(address(straps)))["related"] == [term.pk]
    assert "(index also)" in as_curator.get(address(cars)).text


def test_a_loop_is_refused_with_its_path_and_nothing_typed_is_lost(as_curator):
    top = make_term("Devices")
    low = make_term("Gaskets", make_term("Seals", top))
    response = edit(
        as_curator, address(top), {"label": "Gear", "post_on": [low.pk], **entry("Kit")}
    )
    assert "Gear → Gaskets → Seals → Gear" in response.text
    assert 'value="Kit"' in response.text
    assert "selected>Gaskets<" in response.text
    assert Term.objects.get(pk=top.pk).label == "Devices"


def test_a_loop_through_a_new_term_stores_nothing(as_curator):
    low = make_term("Seals", top := make_term("Devices"))
    response = edit(as_curator, ADD, {"label": "New", "post_on": [low.pk], "generic_to": [top.pk]})
    assert "would make a loop" in response.text
    assert Term.objects.count() == 2


def test_relations_added_by_someone_else_meanwhile_are_kept(as_curator):
    seals, joints = make_term("Seals", make_term("Devices")), make_term("Joints")
    typed = filled_in(as_curator.get(address(seals))) | {"post_on": []}
    relate(seals, Relation.Kind.POST_ON, joints)
    as_curator.post(address(seals), typed)
    assert posts_on(seals) == {"Seals", "Joints"}


def test_narrower_terms_beyond_those_shown_stay_unless_removed(as_curator, monkeypatch):
    monkeypatch.setattr(term_form, "MOST_NARROWER_SHOWN", 2)
    top = make_term("Top")
    a, b, c, d = (make_term(label, top) for label in "ABCD")
    assert filled_in(as_curator.get(address(top)))["generic_to"] == [a.pk, b.pk]
    edit(as_curator, address(top), {"generic_to": [b.pk], "no_longer_generic_to": [d.pk]})
    assert {relation.source for relation in top.relations_in.all()} == {b, c}


def test_a_second_term_with_one_label_needs_a_qualifier(as_curator):
    make_term("Seals")
    assert "give it a qualifier" in edit(as_curator, ADD, {"label": "Seals"}).text
    assert edit(as_curator, ADD, {"label": "Seals", "qualifier": "animals"}).status_code == 302


def test_a_compound_reference_is_made_renamed_and_deleted_from_any_part(as_curator):
    acid, phenyl = make_term("Acrylic acid"), make_term("Phenyl")
    edit(as_curator, address(acid), entry("Cinamic acid", "part", phenyl))
    edit(as_curator, address(phenyl), {"entry_terms-0-label": "Cinnamic acid"})
    assert look_up("Cinnamic acid").outcome is Outcome.COMPOUND
    assert look_up("Cinamic acid").outcome is Outcome.UNKNOWN
    edit(as_curator, address(acid), {"entry_terms-0-DELETE": "on"})
    assert look_up("Cinnamic acid").outcome is Outcome.UNKNOWN


def test_an_ambiguous_synonym_keeps_its_other_meaning_when_deleted(as_curator):
    planet, metal = make_term("Planet"), make_term("Metal", synonyms=["Mercury"])
    edit(as_curator, address(planet), entry("Mercury"))
    assert "is ambiguous" in as_curator.get(address(planet)).text
    edit(as_curator, address(planet), {"entry_terms-0-DELETE": "on"})
    assert look_up("Mercury").terms == (metal,)


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        (entry("Alone", "part"), "needs at least one other term"),
        (entry("Dichtungen", "translation"), "Give the language"),
        (entry("Joints"), "is itself a term"),
        ({"short_code": "jo"}, "belongs to “Joints”"),
        ({"short_code": "1"}, "two or three letters"),
        ({"related": ["99999"]}, "another vocabulary"),
        ({"related": ["x"]}, "not a valid value"),
        ({"label": ""}, "required"),
    ],
)
def test_bad_input_is_explained(as_curator, typed, reason):
    make_term("Joints", short_code="JO")
    assert reason in edit(as_curator, address(make_term("Seals")), typed).text


def test_with_several_vocabularies_the_curator_chooses_first(as_curator):
    make_term("Seals")
    zoo = make_term("Walruses", vocabulary="zoo").vocabulary
    assert "To which vocabulary?" in as_curator.get(ADD).text
    edit(as_curator, f"{ADD}?vocabulary={zoo.pk}", {"label": "Seals"})
    assert zoo.terms.count() == 2


def test_the_list_finds_a_term_by_its_synonym(as_curator):
    seals = make_term("Seals", make_term("Devices"), synonyms=["Packing rings"])
    response = as_curator.get("/admin/thesaurus/term/?q=RINGS")
    assert list(response.context["cl"].result_list) == [seals]


def test_deleting_a_term_keeps_the_closure_right(as_curator):
    middle = make_term("Seals", make_term("Devices"))
    lowest = make_term("O-rings", make_term("Gaskets", middle))
    as_curator.post(address(middle, "delete"), {"post": "yes"})
    assert posts_on(lowest) == {"O-rings", "Gaskets"}


def test_what_is_in_use_cannot_be_deleted(as_curator):
    seals, acid = make_term("Seals"), make_term("Acid")
    make_document(seals)
    make_entry("Cinnamic acid", acid, make_term("Phenyl"), kind="part")
    uses = [(seals, "1 assignment"), (acid, "Cinnamic acid"), (seals.vocabulary, "1 assignment")]
    for thing, use in uses:
        assert use in as_curator.post(address(thing, "delete"), {"post": "yes"}).text
    assert Term.objects.count() == 3


def test_an_unused_vocabulary_is_deleted_whole(as_curator):
    vocabulary = make_term("Gaskets", make_term("Seals")).vocabulary
    make_term("Oil", section=Section.objects.create(vocabulary=vocabulary, number=1, name="All"))
    as_curator.post(address(vocabulary, "delete"), {"post": "yes"})
    assert not Vocabulary.objects.exists()


@pytest.mark.parametrize("change", [{"roles-0-DELETE": "on"}, {"roles-0-code": "9"}])
def test_a_role_in_use_cannot_be_deleted_or_recoded(as_curator, change):
    seals = make_term("Seals")
    document = make_document((seals, "", "1"))
    assert "Role 1 is in use" in edit(as_curator, address(seals.vocabulary), change).text
    document.delete()
    edit(as_curator, address(seals.vocabulary), change)
    assert not Role.objects.filter(code="1").exists()


def test_indexers_cannot_curate(as_indexer):
    assert as_indexer.post(ADD, {"label": "Seals"}, follow=True).status_code == 403
