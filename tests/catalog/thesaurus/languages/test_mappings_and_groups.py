from importlib import import_module

from django.apps import apps
from django.urls import reverse

from catalog.thesaurus.editing.relations import Edge, change_relations
from catalog.thesaurus.editing.terms import ClusterChange, save_term
from catalog.thesaurus.history import record_change
from catalog.thesaurus.history.undo import undo
from catalog.thesaurus.importing.importer import import_thesaurus
from catalog.thesaurus.mappings.editing import add_mapping, remove_mapping
from catalog.thesaurus.mappings.queries import find_exact_matches, list_mappings
from catalog.thesaurus.models import Change, Relation, Term, TermMapping

GROUPS = """
:science a iso:ConceptGroup; skos:prefLabel "Science"@en, "Sciences"@fr; iso:subGroup :earth .
:earth a skos:Collection; skos:prefLabel "Earth"@en; skos:notation "2.1"; skos:member :rock, :tuff .
:rock a skos:Concept; skos:prefLabel "Rocks"@en, "Roches"@fr .
:tuff a skos:Concept; skos:prefLabel "Tuff"@en; skos:broader :rock .
:art a skos:Concept; skos:prefLabel "Art"@en .
"""
OURS = """
:a a skos:Concept; skos:prefLabel "Fatty acids"@en .
:b a skos:Concept; skos:prefLabel "Seals"@en .
"""
THEIRS = """
o:a a skos:Concept; skos:prefLabel "Acid, fatty"@en .
o:b a skos:Concept; skos:prefLabel "SEALS"@en .
"""


def uris(term):
    return [mapping.uri.removeprefix("http://other.example/") for mapping in list_mappings(term)]


def test_outside_matches_are_mappings_and_not_terms(library, as_reader):
    turtle = library.load_case("mapping-targets.ttl")
    term = Term.objects.get()
    assert (term.label, term.vocabulary.language, uris(term)) == ("Science", "en", ["1", "2", "3"])
    assert "Savants" in library.read(as_reader, term.get_absolute_url())
    assert library.exports(turtle)


def test_a_target_that_is_tied_to_the_file_stays_a_term(library):
    library.load(""":a a skos:Concept; skos:prefLabel "A"; skos:closeMatch :b, o:c .
        :b a skos:Concept; skos:prefLabel "B" .
        o:c a skos:Concept; skos:prefLabel "C"; skos:broader :b .""")
    assert Term.objects.count() == 3


def test_a_merge_passes_on_mappings_and_memberships_and_can_be_undone(library):
    turtle = library.load_case("merge-maps.ttl")
    change = library.merge("Caoutchouc", "Rubbers")
    assert library.says(":rub skos:exactMatch o:1, o:2 . :grp skos:member :rub .")
    assert not library.says(":grp skos:member :cau .")
    assert not library.says(":cau skos:exactMatch o:2 .")
    related = Relation.objects.filter(kind="related").values_list("source__label", "target__label")
    assert [sorted(ends) for ends in related] == [["Crepe", "Rubbers"]]
    library.run("verify")
    undo(change, None)
    assert library.exports(turtle)


def test_an_edition_changes_only_the_mappings_that_files_brought(library):
    concept = ':a a skos:Concept; skos:prefLabel "A"@en; skos:exactMatch '
    library.load(concept + "o:1, o:2 .")
    term = library.term("A")
    remove_mapping(term.mappings.get(uri__endswith="1"), None)
    add_mapping(term, "exactMatch", "http://other.example/9", None)
    library.load(concept + "o:1, o:3 .", mode="edition")
    assert uris(term) == ["3", "9"]
    library.run("undo_thesaurus_import")
    assert uris(term) == ["2", "9"]
    library.load(concept + "o:4 .", mode="add")
    assert library.exports(concept + "o:2, o:4, o:9 .")


def test_a_curators_mapping_follows_a_replaced_concept(library):
    library.load(OURS)
    add_mapping(library.term("Seals"), "closeMatch", "http://other.example/9", None)
    library.load(OURS + ":b owl:deprecated true; dct:isReplacedBy :a .", mode="edition")
    assert uris(library.term("Fatty acids")) == ["9"]


def test_mappings_are_edited_on_the_terms_page(library, as_curator):
    library.load(OURS)
    library.load(THEIRS, "other")
    term = library.term("Fatty acids")
    address = reverse("thesaurus:edit_mappings", args=[term.pk])
    for target in ("Nonsense", "javascript:alert(1)", library.term("Seals").uri):
        as_curator.post(address, {"kind": "exactMatch", "target": target})
    assert not TermMapping.objects.exists()
    as_curator.post(address, {"kind": "broadMatch", "target": "acid, fatty"})
    assert library.says(":a skos:broadMatch o:a .")
    other_page = library.read(as_curator, library.term("Acid, fatty").get_absolute_url())
    assert "Narrower match Fatty acids" in other_page
    as_curator.post(address, {"remove": TermMapping.objects.get().pk})
    assert library.exports(OURS)


def test_proposals_are_reviewed_once_and_a_search_follows_them_when_asked(library, as_curator):
    library.load(OURS)
    library.load(THEIRS, "other")
    library.load_documents(["Fatty acids"], ["Seals"])
    library.load_documents(["Acid, fatty"], slug="other", first=3)
    address = reverse("thesaurus:review_mappings")
    seals, acids = as_curator.get(address).context["rows"]
    as_curator.post(address, {seals["name"]: "reject", acids["name"]: "exactMatch"})
    assert as_curator.get(address + "?vocabulary=other").context["rows"] == []
    assert library.exports(OURS + ":a skos:exactMatch o:a .")

    assert library.run("search", 'term:"Fatty acids"').out.split() == ["1"]
    for label in ("Fatty acids", "Acid, fatty"):
        said = library.run("search", f'mapped:"{label}"')
        assert said.out.split() == ["1", "3"]
        assert "Followed an exact match" in said.err
    assert library.run("search", 'mapped:"Seals"', "--vocabulary", "main").err == ""
    for typed in ('term:"Fatty acids"', "fatty acids"):
        page = as_curator.get(reverse("search:results"), {"q": typed, "vocabulary": "main"})
        offered = reverse("search:results", query={"q": page.context["query_with_matches"]})
        assert "Followed an exact match" in library.read(as_curator, offered)


def test_a_term_under_a_guide_term_is_under_the_term_above(library, as_reader):
    turtle = library.load_case("guide-term.ttl")
    library.load_documents(["Chapels"])
    assert library.run("search", "term:Churches").out.split() == ["1"]
    churches, chapels = library.term("Churches"), library.term("Chapels")
    below = library.read(as_reader, reverse("thesaurus:branch", args=[churches.pk]))
    assert below == "Below Churches <churches by function> guide term Chapels"
    assert library.exports(turtle)
    change_relations(remove=[Edge(chapels.pk, "post_on", churches.pk)])
    assert not library.says(":arr skos:member :b .")


def test_an_ordered_guide_term_keeps_its_order(library, as_reader):
    turtle = """:a a skos:Concept; skos:prefLabel "People"; skos:narrower [
        a skos:OrderedCollection; skos:prefLabel "by age"; skos:memberList (:b :c :d) ] .
        :b a skos:Concept; skos:prefLabel "Infants" . :c a skos:Concept; skos:prefLabel "Children" .
        :d a skos:Concept; skos:prefLabel "Adults" ."""
    library.load(turtle)
    address = reverse("thesaurus:branch", args=[library.term("People").pk])
    assert library.read(as_reader, address).endswith("by age guide term Infants Children Adults")
    assert library.exports(turtle)


def test_the_tree_opens_on_groups_and_loses_no_term(library, as_reader):
    library.load(GROUPS)
    science, art = as_reader.get(reverse("thesaurus:tree")).context["rows"]
    assert (str(science.group), art.term.label) == ("Science", "Art")
    [earth] = as_reader.get(science.address).context["rows"]
    [rocks] = as_reader.get(earth.address).context["rows"]
    assert (str(earth.group), rocks.term.label, rocks.size) == ("2.1 Earth", "Rocks", 1)
    assert "Sciences" in library.read(as_reader, reverse("thesaurus:tree") + "?lang=fr")
    assert library.exports(GROUPS)

    library.load(":earth skos:member :art .", mode="add")
    assert "2.1 Earth" in library.read(as_reader, art.term.get_absolute_url())
    library.run("undo_thesaurus_import")
    assert "2.1 Earth" not in library.read(as_reader, art.term.get_absolute_url())


def test_the_migration_finds_what_earlier_imports_only_kept(library):
    turtle = library.load_case("guide-term.ttl") + ":a skos:exactMatch <http://other.example/1> ."
    library.load(turtle)
    TermMapping.objects.all().delete()
    Relation.objects.all().delete()
    import_module("catalog.thesaurus.migrations.0012_fill_mappings").fill(apps, None)
    assert uris(library.term("Churches")) == ["1"]
    assert library.exports(turtle)
    library.run("verify")


def test_a_mapping_follows_an_edited_uri_and_its_undoing(library):
    library.load(OURS + ":a skos:exactMatch o:a .")
    library.load(THEIRS, "other")
    ours, theirs = library.term("Fatty acids"), library.term("Acid, fatty")
    with record_change(None, "Edited", [theirs.pk]) as pending:
        theirs.uri = "http://other.example/new"
        save_term(theirs, ClusterChange())
    assert (uris(ours), find_exact_matches(ours)) == (["new"], [theirs])
    undo(pending.change, None)
    assert uris(ours) == ["a"]


def test_a_mapping_follows_a_term_to_which_an_edition_gives_a_uri(library):
    library.load(OURS)
    import_thesaurus(b"Acid, fatty\nSEALS\n", "other")
    ours, theirs = library.term("Fatty acids"), library.term("Acid, fatty")
    add_mapping(ours, "exactMatch", theirs.uri, None)
    library.load(THEIRS, "other")
    assert (uris(ours), find_exact_matches(ours)) == (["a"], [theirs])
    undo(Change.objects.latest("pk"), None)
    assert (uris(ours), find_exact_matches(ours)) == ([theirs.uri], [theirs])


def test_a_mapping_that_both_terms_state_is_removed_from_both(library):
    library.load(OURS + ":a skos:broadMatch o:a; skos:closeMatch o:b .")
    library.load(THEIRS + "o:a skos:narrowMatch :a .", "other")
    ours = library.term("Fatty acids")
    remove_mapping(ours.mappings.get(kind="broadMatch"), None)
    assert uris(ours) == ["b"]
    undo(Change.objects.latest("pk"), None)
    assert TermMapping.objects.count() == 3


def test_a_guide_term_in_plain_skos_stands_under_its_members_parent(library, as_reader):
    library.load(""":tea a skos:Concept; skos:prefLabel "Tea"; skos:narrower :green, :chai .
        :green a skos:Concept; skos:prefLabel "Green tea" .
        :chai a skos:Concept; skos:prefLabel "Chai" .
        :x a skos:Collection; skos:prefLabel "tea by colour"; skos:member :green .
        :y a skos:Collection; skos:prefLabel "India"; skos:member :chai .""")
    below = library.read(as_reader, reverse("thesaurus:branch", args=[library.term("Tea").pk]))
    assert "tea by colour guide term Green tea Chai" in below
    top = library.read(as_reader, reverse("thesaurus:tree"))
    assert "India group" in top
    assert "by colour" not in top
