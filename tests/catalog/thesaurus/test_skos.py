import pyoxigraph
import pytest
import rdflib
from rdflib.compare import isomorphic

from catalog.errors import BadFile
from catalog.formats.thesaurus.skos.names import PREFIXES
from catalog.formats.thesaurus.skos.syntaxes import SYNTAXES
from catalog.thesaurus.changes.apply import apply_plan
from catalog.thesaurus.changes.merge import plan_merge
from catalog.thesaurus.codes.term_codes import assign_term_codes
from catalog.thesaurus.editing.deletion import delete_terms
from catalog.thesaurus.editing.relations import relate, unrelate
from catalog.thesaurus.importing.importer import import_thesaurus
from catalog.thesaurus.models import EntryTerm, Note, PostOn, Relation, Term, Vocabulary
from catalog.thesaurus.queries.lookup import Outcome, look_up
from catalog.thesaurus.skos.exporting import export_skos, export_term
from tests.builders import make_entry, make_term, shared_file

pytestmark = pytest.mark.django_db

HEAD = "".join(f"@prefix {p}: <{start}> . " for p, start in PREFIXES.items())
HEAD += "@prefix : <http://example.org/> .\n"
RDFLIB_NAMES = {"turtle": "turtle", "rdfxml": "xml", "ntriples": "nt", "jsonld": "json-ld"}
SEALS = r"""
:scheme a skos:ConceptScheme ; skos:hasTopConcept :seals, :straps .
:seals a skos:Concept ; skos:prefLabel "Seals"@en, "Dichtungen"@de ; rdfs:label "Seals"@en ;
  skos:altLabel " Two  spaces "@en-GB, "Sealants"@en ; skos:narrower :gaskets ;
  skos:notation "S1"^^:code, "S2" ; skos:scopeNote "One\r\nTwo <&> "@en, "  " ;
  skos:changeNote [ rdf:value "Added"@en ; dcterms:created "1967-08-01"^^xsd:date ] ;
  skos:exactMatch <http://example.com/7> ; :plain "x"^^xsd:string ; :list (1 :straps) .
:gaskets a skos:Concept ; skosxl:prefLabel :g1 ; skosxl:altLabel :g2 ; skos:related :straps .
:g1 skosxl:literalForm "Gaskets"@en ; dcterms:creator "Sample" .
:g2 skosxl:literalForm "Packings"@en ; dcterms:creator "Sample" .
:straps a skos:Concept ; skos:prefLabel "Straps"@en ; skos:related :straps, :elsewhere .
:old a skos:Concept ; rdfs:label "Old"@en ; owl:deprecated true ; dcterms:isReplacedBy :seals .
[] a skos:Concept ; skos:prefLabel "Nameless" ; skos:broader :seals .
:unlabelled a skos:Concept .
"""
XML = ('<rdf:RDF xmlns:rdf="{rdf}" xmlns:skos="{skos}">\n%s\n</rdf:RDF>').format(**PREFIXES)


def load(turtle, vocabulary="main", **options):
    return import_thesaurus((HEAD + turtle).encode(), vocabulary, **options)


def concepts(**said):
    return "".join(
        f':{name} a skos:Concept ; skos:prefLabel "{name}"@en ; {more} .\n'
        for name, more in said.items()
    )


def term(label):
    return Term.objects.get(label=label)


def exported(syntax="ntriples", slug="main"):
    return export_skos(Vocabulary.objects.get(slug=slug), syntax)


def assert_exports(turtle, syntax="ntriples"):
    ours = rdflib.Graph().parse(data=exported(syntax), format=RDFLIB_NAMES[syntax])
    expected = rdflib.Graph().parse(data=HEAD + turtle, format="turtle")
    assert isomorphic(ours, expected), exported("turtle").decode()


def edited(text, *swaps):
    for old, new in swaps:
        assert old in text
        text = text.replace(old, new)
    return text


def save(row, **changes):
    vars(row).update(changes)
    row.save()


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_every_statement_comes_back_through_every_syntax(syntax):
    load(SEALS)
    assert_exports(SEALS, syntax)
    data = exported(syntax)
    Vocabulary.objects.all().delete()
    import_thesaurus(data)
    assert_exports(SEALS)


def test_labels_notes_and_deprecation_are_understood():
    load(SEALS)
    assert look_up("dichtungen").terms == (term("Seals"),)
    assert look_up("packings").terms == (term("Gaskets"),)
    assert Note.objects.get(kind="change").text == "Added"
    assert (term("Old").retired, term("Old").replaced_by) == (True, term("Seals"))


def test_the_language_chooses_the_preferred_labels_and_leaves_the_export_alone():
    load(SEALS, language="de")
    assert look_up("Seals").terms == (term("Dichtungen"),)
    assert_exports(SEALS)


def test_changed_texts_take_the_place_of_the_old():
    load(SEALS)
    save(term("Seals"), label="Closures", notation="S3")
    save(term("Gaskets"), label="Rings")
    save(Note.objects.get(kind="change"), text="Revised")
    swaps = ('"Seals"', '"Closures"'), ("S1", "S3"), ("Gaskets", "Rings"), ("Added", "Revised")
    assert_exports(edited(SEALS, *swaps))


def test_what_is_removed_leaves_no_statement():
    load(SEALS)
    EntryTerm.objects.filter(label="Packings").delete()
    Note.objects.filter(kind="change").delete()
    unrelate(term("Straps"), "related", term("Gaskets"))
    delete_terms([term("Old").pk])
    going = ("skos:changeNote", ":g2 skosxl", ":old")
    rest = "\n".join(line for line in SEALS.split("\n") if not line.strip().startswith(going))
    assert_exports(edited(rest, ("skosxl:altLabel :g2 ; skos:related :straps", "")))


def test_a_moved_term_is_no_longer_a_top_concept():
    load(SEALS)
    relate(term("Straps"), "post_on", term("Seals"))
    moved = ":straps skos:broader :seals . :seals skos:narrower :straps ."
    assert_exports(edited(SEALS, (":seals, :straps .", ":seals .")) + moved)


def test_a_term_keeps_its_statements_under_a_new_uri():
    load(SEALS)
    save(term("Seals"), uri="http://example.org/closures")
    assert_exports(edited(SEALS, (":seals", ":closures")))


def test_a_retirement_is_exported_and_outlasts_another_import():
    load(concepts(a="", b=""))
    save(term("a"), retired=True, replaced_by_id=term("b").pk)
    assert "retired here" in load(concepts(a="", b="")).warnings[0]
    assert_exports(concepts(a="owl:deprecated true ; dcterms:isReplacedBy :b", b=""))


def test_a_merge_shows_in_the_export():
    load(concepts(a='skos:altLabel "x"@en ; skos:related :c', b="", c=""))
    apply_plan(plan_merge(term("a"), term("b")), None)
    assert_exports(
        concepts(
            a="owl:deprecated true ; dcterms:isReplacedBy :b",
            b='skos:altLabel "a"@en, "x"@en ; skos:related :c',
            c="skos:related :b",
        )
    )


def portrait(vocabulary):
    details = "label qualifier notation short_code term_code file_as trade_name section__number"
    entries = EntryTerm.objects.filter(term__vocabulary=vocabulary)
    relations = Relation.objects.filter(source__vocabulary=vocabulary)
    return [
        (vocabulary.language, vocabulary.hierarchical_notation),
        set(vocabulary.terms.values_list("uri", *details.split())),
        set(entries.values_list("term__uri", "kind", "label", "language", "term_code")),
        set(relations.values_list("source__uri", "kind", "target__uri")),
        set(vocabulary.sections.values_list("number", "name", "filing_rule")),
        set(vocabulary.roles.values_list("code", "meaning")),
    ]


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_our_own_relations_survive_the_trip(syntax):
    seals = make_term("Seals", short_code="SL", qualifier="parts", synonyms=["Sealants"])
    ours = seals.vocabulary
    save(ours, language="fi", hierarchical_notation=True)
    ours.roles.create(code="1", meaning="Raw material")
    section = ours.sections.create(number=2, name="Chemicals", filing_rule="chemical")
    viton = make_term("Viton", trade_name=True, file_as="Vi", section=section)
    for kind in ("ghost", "see_also", "index_also"):
        relate(viton, kind, seals)
    make_entry("Viton seals", viton, seals, kind="part")
    make_entry("Seels", seals, kind="hidden")
    assign_term_codes(ours)
    data = exported(syntax)
    assert b"CompoundEquivalence" in data
    import_thesaurus(data, "copy")
    assert portrait(Vocabulary.objects.get(slug="copy")) == portrait(ours)
    graphs = (rdflib.Graph().parse(data=exported("turtle", slug)) for slug in ("main", "copy"))
    assert isomorphic(*graphs)


def test_a_compound_reference_that_gains_a_part_is_still_one():
    make_entry("a b", make_term("a", vocabulary="x"), make_term("b", vocabulary="x"), kind="part")
    import_thesaurus(exported(slug="x"))
    make_entry("a b", make_term("c"), kind="part")
    assert (exported().count(b"#plusUF>"), exported().count(b"#plusUse>")) == (1, 3)


def test_one_terms_statements():
    load(SEALS)
    save(term("Gaskets"), label="Rings")
    lines = export_term(term("Rings"), "ntriples").splitlines()
    assert set(lines) >= {line for line in exported().splitlines() if b"/g1> <" in line}
    assert {line.split()[0][20:-1] for line in lines} == {b"gaskets", b"g1", b"g2"}


def test_mappings_show_on_the_terms_page(as_reader):
    load(SEALS)
    assert 'href="http://example.com/7"' in as_reader.get(term("Seals").get_absolute_url()).text


def test_a_new_edition_replaces_what_the_old_one_brought():
    load(concepts(a='skos:altLabel "x"@en ; skos:note "One"@en ; skos:narrower :b', b="", c=""))
    make_entry("ours", term("a"))
    edition = concepts(a='skos:note "Two"@en', b="skos:broader :c", c="").replace('"a"', '"A2"')
    summary = load(edition)
    assert ("removed", "entry term", 1, ["A2: x"]) in summary.changes
    assert ("changed", "term", 1, ["a: label → A2"]) in summary.changes
    assert {row.posts_on.label for row in PostOn.objects.filter(term__label="b")} == {"b", "c"}
    assert_exports(edition + ':a skos:altLabel "ours"@en .')


def test_the_same_file_again_changes_nothing():
    load(SEALS)
    assert load(SEALS).changes == []
    assert_exports(SEALS)


def test_a_file_of_translations_and_mappings_adds_to_the_first():
    load(SEALS)
    more = ':seals a skos:Concept ; skos:prefLabel "Joints"@fr ; skos:closeMatch :x .'
    load(more)
    assert look_up("joints").terms == (term("Seals"),)
    assert_exports(SEALS + more)


def test_nested_concepts_and_labels_before_types_load():
    nested = """<rdf:Description rdf:about="#a"><skos:prefLabel>A</skos:prefLabel>
      <skos:narrower><skos:Concept rdf:about="#b">
        <skos:prefLabel> <![CDATA[B<2]]> </skos:prefLabel></skos:Concept></skos:narrower>
      <rdf:type rdf:resource="http://www.w3.org/2004/02/skos/core#Concept"/></rdf:Description>"""
    import_thesaurus((XML % nested).encode())
    assert PostOn.objects.filter(term=term("B<2"), posts_on=term("A")).exists()


def test_relations_stated_one_way_show_both_ways(as_reader):
    load(concepts(alpha="skos:narrower :beta ; skos:related :gamma", beta="", gamma=""))
    for label in ("beta", "gamma"):
        assert ">alpha</a>" in as_reader.get(term(label).get_absolute_url()).text


def test_one_synonym_on_two_concepts_is_ambiguous():
    load(concepts(a='skos:altLabel "x"', b='skos:altLabel "x"'))
    assert look_up("x").outcome is Outcome.AMBIGUOUS


def test_concepts_with_one_label_are_kept_told_apart_and_reported():
    turtle = concepts(Animals="", Parts="", a="skos:broader :Animals", b="skos:broader :Parts")
    turtle = edited(turtle, ('"a"', '"Seals"'), ('"b"', '"Seals"'))
    assert "“Seals [Animals]”, “Seals [Parts]”" in load(turtle).warnings[0]
    assert len(look_up("Seals").terms) == 2
    assert_exports(turtle)


def test_a_loop_under_no_top_term_loads_and_is_exported():
    turtle = concepts(a="skos:broader :b", b="skos:broader :a")
    assert "b → a → b" in load(turtle).warnings[0]
    assert PostOn.objects.filter(term__label="b").count() == 1
    assert_exports(turtle)


def test_labels_file_by_letter_and_number():
    labels = ["ester", "éther", "furan", "P1", "P9", "P10"]
    load(concepts(**dict.fromkeys(sorted(labels), "")))
    assert [each.label for each in Term.objects.all()] == labels


@pytest.mark.parametrize(
    "text",
    [
        HEAD + concepts(a="") + ":b skos:prefLabel .\n" + concepts(c=""),
        '<a:a> <a:b> "x" .\n<a:a> <a:b> "y" .\n<a:a> <a:b> "z .\n<a:a> <a:b> "x" .\n',
        XML % "<skos:Concept>\n</skos:concept>\n",
        XML % '<skos:Concept/>\n<skos:Concept rdf:about="a b"/>\n<skos:Concept/>',
        '[{"@id": "a:a"},\n{"@id": "a:b"},\n{"@id" "a:c"},\n{}]',
    ],
)
def test_a_syntax_error_names_its_line_and_stores_nothing(text):
    with pytest.raises(BadFile, match=r"^Line 3: "):
        import_thesaurus(text.encode())
    assert not Vocabulary.objects.exists()


def test_a_remote_context_is_refused():
    with pytest.raises(BadFile, match="nothing is fetched"):
        import_thesaurus(b'{"@context": "https://context.invalid/skos", "@id": "a:a"}')


def with_entities(declarations):
    concept = '<skos:Concept rdf:about="a:a"><skos:prefLabel>&e;</skos:prefLabel></skos:Concept>'
    return f"<!DOCTYPE rdf:RDF [{declarations}]>{XML % concept}".encode()


def test_entities_are_expanded_within_bounds_and_never_read_from_outside(tmp_path):
    import_thesaurus(with_entities("<!ENTITY d 'Sea'><!ENTITY e '&d;ls'>"))
    assert Term.objects.get().label == "Seals"
    (tmp_path / "label").write_text("Straps")
    with pytest.raises(BadFile, match="outside the file"):
        import_thesaurus(with_entities(f'<!ENTITY e SYSTEM "{(tmp_path / "label").as_uri()}">'))
    levels = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(7))
    with pytest.raises(BadFile, match="expand too far"):
        import_thesaurus(with_entities(f'<!ENTITY e0 "long">{levels}<!ENTITY e "&e7;">'))


@pytest.mark.parametrize(
    ("name", "terms", "post_ons", "related"),
    [("yso-archaeology.ttl", 130, 51, 56), ("uat-2014-skosxl.rdf", 1920, 2300, 160)],
)
def test_published_files_load_whole_and_come_back(name, terms, post_ons, related):
    path = shared_file(f"data/thesauri/{name}")
    import_thesaurus(path.read_bytes())
    counts = [Relation.objects.filter(kind=kind).count() for kind in ("post_on", "related")]
    assert [Term.objects.count(), *counts] == [terms, post_ons, related]
    theirs = pyoxigraph.Dataset(pyoxigraph.parse(path=path))
    ours = pyoxigraph.Dataset(pyoxigraph.parse(exported("turtle"), SYNTAXES["turtle"]))
    for dataset in (theirs, ours):
        dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    assert set(ours) == set(theirs)
