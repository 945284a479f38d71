"""One small thesaurus, in each shape that people keep one in."""

import pytest

from catalog.errors import BadFile
from catalog.formats.thesaurus.registry import choose_format
from catalog.formats.thesaurus.source import Source
from tests.workbooks import workbook

TREE = {("Adduct (1:1)", "Compounds"), ("CH2=CH2", "Compounds"), ("Dimer", "Adduct (1:1)")}
SHAPES = {
    "outline": "Compounds\n\tAdduct (1:1)\n\t\tDimer\n\tCH2=CH2",
    "outline by spaces": "Compounds\n  Adduct (1:1)\n    Dimer\n  CH2=CH2",
    "TemaTres": "Title: Parts\n______\n\nCompounds\nNT: Adduct (1:1)\nTE: CH2=CH2\n\n"
    "Dimer\nBT: Adduct (1:1)",
    "MultiTes": "Compounds\n  NT:  Adduct (1:1)\n       CH2=CH2\n  STA: Approved\n"
    "Dimer\n  Broader Term: Adduct (1:1)\n  TT:  Compounds",
    "MultiTes levels": "Compounds\n  NT1 Adduct (1:1)\n    NT2 Dimer\n  NT1 CH2=CH2",
    "term rows": "Term,Narrower terms\nCompounds,Adduct (1:1); CH2=CH2\nAdduct (1:1),Dimer",
    "term rows by key": "ID,prefLabel,parent_id\n1,Compounds,\n2,Adduct (1:1),1\n3,CH2=CH2,1\n"
    "4,Dimer,2",
    "relation rows": "Compounds,NT,Adduct (1:1)\nCH2=CH2,Broader Term,Compounds\n"
    "Dimer,BT,Adduct (1:1)",
    "rows in one cell": '"No,""Key term"",Relationship,No,""Related term"""\n'
    '"1,Compounds,NT,2,""Adduct (1:1)"""\n"1,Compounds,NT,3,CH2=CH2"\n"4,Dimer,BT,2,Adduct (1:1)"',
    "paths": "Level 1,Level 2,Level 3\nCompounds,Adduct (1:1),Dimer\nCompounds,CH2=CH2,",
    "steps beyond the header": "Tier 1,Tier 2\nCompounds,\n,Adduct (1:1)\n,,Dimer\n,CH2=CH2",
}


def read(data, **options):
    source = Source(data.encode() if isinstance(data, str) else data, **options)
    return choose_format(source).read(source)


def post_ons(thesaurus):
    return {(source, target) for source, kind, target in thesaurus.relations if kind == "post_on"}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_gives_the_same_tree_with_labels_whole(shape):
    thesaurus = read(SHAPES[shape])
    assert (post_ons(thesaurus), len(thesaurus.concepts)) == (TREE, 4)


@pytest.mark.parametrize("shape", ["term rows by key", "relation rows", "paths"])
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace(",", ";"),
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: "Our terms,,\n,,\n" + text.replace("\n", "\r\n,,\r\n"),
        lambda text: workbook(About=[["Read me"]], Terms=[r.split(",") for r in text.split("\n")]),
    ],
)
def test_a_sheet_reads_alike_however_it_is_saved(shape, save):
    thesaurus = read(save(SHAPES[shape]))
    assert (post_ons(thesaurus), len(thesaurus.concepts)) == (TREE, 4)


def test_a_mesh_file_may_have_been_through_a_spreadsheet():
    thesaurus = read('Heading,Tree number\n,\nHead,A01\n"Ear, Outer",A01.1,\n')
    assert post_ons(thesaurus) == {("Ear, Outer", "Head")}


def test_languages_and_categories_are_kept():
    seals = read("Seals,French,Joints\nSeals,Subject Category,Parts\nSeals,UF@de,Dichtung")
    concept = seals.concepts["Seals"]
    assert [entry[:3] for entry in concept.entries] == [
        ("Joints", "translation", "fr"),
        ("Dichtung", "synonym", "de"),
    ]
    assert concept.notes[0].text == "Subject category: Parts"


def test_what_is_not_read_is_named():
    assert "“Colour”" in read("Term,BT,Colour\nSeals,Parts,red").warnings[0]
    assert "“Made of”" in read("A,BT,B\nA,RT,C\nA,Made of,D").warnings[0]


def test_rows_with_one_label_and_two_keys_are_two_terms():
    concepts = read("id,term,BT\n1,Mercury,Metals\n2,Mercury,Planets").concepts
    assert [each.label for each in concepts.values()].count("Mercury") == 2


@pytest.mark.parametrize(
    "text", ["AB\n USE A\n USE B", "AB,Use,A\nAB,Use,B", "Term,UF\nA,AB\nB,AB"]
)
@pytest.mark.parametrize(("means_all", "kind"), [(False, "synonym"), (True, "part")])
def test_a_synonym_of_two_terms_is_a_choice_unless_told_otherwise(text, means_all, kind):
    concepts = read(text, use_means_all=means_all).concepts
    assert [entry.kind for each in concepts.values() for entry in each.entries] == [kind, kind]


@pytest.mark.parametrize(
    "text",
    [
        'Term,BT\nA,B\n"C,D\nE,F',
        "Term,BT\nA,B\nC,D,E\nF,G",
        "A,BT,B\nA,RT,C\nD,BT,\nE,BT,F",
        "0000001 1 0000001 2    1A\n0000002 1 0000002 2    1B\n0000002 9 0000001 2    1A",
    ],
)
def test_a_fault_halfway_is_named_by_its_line(text):
    with pytest.raises(BadFile, match="Line 3"):
        read(text)
