import pytest

from catalog.errors import BadFile
from catalog.formats.thesaurus.records import Section
from catalog.formats.thesaurus.registry import choose_format
from catalog.formats.thesaurus.source import Source


def read(text):
    source = Source(text.encode())
    return choose_format(source).read(source)


def entries(concept):
    return {(entry.label, entry.kind) for entry in concept.entries}


@pytest.mark.parametrize("form", ["  {} {}", "\t{}: {}", "  {}:{}", "  {}\t{}", "{}: {}"])
def test_labels_with_colons_and_signs_are_kept_whole(form):
    lines = ["Adduct (1:1)", form.format("BT", "CH2=CH2"), form.format("SEE ALSO", "A: B")]
    assert read("\n".join(lines)).relations == [
        ("Adduct (1:1)", "post_on", "CH2=CH2"),
        ("Adduct (1:1)", "see_also", "A: B"),
    ]


def test_details_and_notes_are_read():
    text = (
        "Geon\n TRADE\n CODE 01.1\n ABBR ge\n SECTION 6 Products\n FILE AS Jeon\n"
        " NA For resins,\n    see also the list.\n DF A make."
    )
    geon = read(text).concepts["Geon"]
    assert (geon.trade_name, geon.notation, geon.short_code) == (True, "01.1", "GE")
    assert (geon.section, geon.file_as) == (Section(6, "Products"), "Jeon")
    assert [note[:2] for note in geon.notes] == [
        ("For resins, see also the list.", "scope"),
        ("A make.", "definition"),
    ]


def test_a_heading_with_use_is_an_entry_term():
    concepts = read("Cure\n USE A\n SEE B\nAB\n USE+ A\n USE+ B\nA\n UF AB\n HIDDEN Aa").concepts
    assert set(concepts) == {"A", "B"}
    assert entries(concepts["A"]) == {("Cure", "synonym"), ("AB", "part"), ("Aa", "hidden")}


def test_a_relation_to_a_synonym_reaches_its_term():
    thesaurus = read("Gaskets\n PO Sealants\nSealants\n USE Seals")
    assert thesaurus.relations == [("Gaskets", "post_on", "Seals")]
    assert "Line 2" in thesaurus.warnings[0]


def test_references_ignore_case_except_in_formulas():
    assert set(read("Gases\n GT CO\nMetals\n GT Co\n RT GASES").concepts) == {
        *("Gases", "Metals", "CO", "Co")
    }


def test_a_bare_list_is_terms():
    labels = ["RT PCR", "1,3-Butanediol", "Ulcer, Peptic"]
    assert list(read("\n".join(labels)).concepts) == labels


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Seals\n RT Straps\n\n XX Joints", "Line 4: “XX” is not a tag"),
        ("  RT Straps\nSeals", "Line 1: .* no heading"),
        ("Seals\n RT Straps\n PO", "Line 3: PO has nothing"),
        ("Seals\n CODE 1\n CODE 2", "Line 3: .* another CODE"),
        ("Seals\n ABBR SEAL", "Line 2: .* short code"),
        ("A\n USE B\n USE+ C", "Line 3: .* both USE"),
        ("A\n USE B\nB\n USE A", "A → B → A"),
        ("Head;A01\nEar;A01.1\nNose", "Line 3: .* tree number"),
        ("Head;A01\nEar;A01", "Line 2: A01 is already"),
        ("this,that\nGaskets,Seals", "no known thesaurus format"),
    ],
)
def test_a_fault_is_named(text, message):
    with pytest.raises(BadFile, match=message):
        read(text)


def test_mesh_parents_come_from_the_numbers():
    thesaurus = read("Ear;A01.1\nHead;A01\nSenses;A09\nEar;A09.2\nLobe;A09.2.5.1")
    pairs = [(source, target) for source, _, target in thesaurus.relations]
    assert pairs == [("Ear", "Head"), ("Ear", "Senses"), ("Lobe", "Ear")]
    assert "lacks A09.2.5" in thesaurus.warnings[0]


def test_tags_that_have_lost_their_indents_are_still_tags():
    assert read("Water\nUF H2O\nBT Liquids\n\nIce\nRT Water").relations == [
        ("Water", "post_on", "Liquids"),
        ("Ice", "related", "Water"),
    ]
    assert len(read("RT PCR\nRT lasers\nCloning").concepts) == 3


@pytest.mark.parametrize("text", ["TY  - JOUR\nTI  - Seals\nER  - ", "PMID- 1\nTI  - Seals"])
def test_a_file_of_documents_is_not_taken_for_a_list_of_terms(text):
    with pytest.raises(BadFile, match="no known thesaurus format"):
        read(text)
