"""The formats in which other systems publish vocabularies."""

import pymarc
import pytest

from catalog.errors import BadFile
from catalog.formats.thesaurus.registry import choose_format, open_source
from tests.builders import shared_file

TEMATRES = "Title: Rocks\nURI: http://example.org/\n" + "_" * 74 + "\n"
MRK = "=LDR  00000nz  a2200000n  4500\n=001  ex1\n=150  \\\\$aChalk\n=550  \\\\$wg$aRocks\n"
DESCRIPTOR = """<DescriptorRecord DescriptorClass="1"><DescriptorUI>D{0}</DescriptorUI>
<DescriptorName><String>{1}</String></DescriptorName>
<TreeNumberList><TreeNumber>{2}</TreeNumber></TreeNumberList></DescriptorRecord>"""
MESH_XML = (
    '<?xml version="1.0"?>\n<!DOCTYPE DescriptorRecordSet SYSTEM "absent.dtd">\n'
    f"<DescriptorRecordSet>{DESCRIPTOR.format(1, 'Rocks', 'A01')}"
    f"{DESCRIPTOR.format(2, 'Chalk', 'A01.1')}</DescriptorRecordSet>"
)


def read(content):
    source = open_source(content.encode() if isinstance(content, str) else content)
    return choose_format(source).read(source)


def by_label(thesaurus):
    return {concept.label: concept for concept in thesaurus.concepts.values()}


def list_post_ons(thesaurus):
    concepts = thesaurus.concepts
    return {
        (concepts[source].label, concepts[target].label)
        for source, kind, target in thesaurus.relations
        if kind == "post_on"
    }


@pytest.mark.parametrize(
    "content",
    [
        MRK,
        MESH_XML,
        MESH_XML.encode("utf-16"),
        "*NEWRECORD\nMH = Rocks\nMN = A01\nUI = D1\n\n*NEWRECORD\nMH = Chalk\nMN = A01.1\nUI = D2",
        "[Term]\nid: R:1\nname: Rocks\n[Term]\nid: R:2\nname: Chalk ! soft\nis_a: R:1 ! Rocks\n"
        "[Typedef]\nid: has_part\nname: has part",
        '<node label="Rocks"><isComposedBy><node id="c" label="Chalk"/></isComposedBy></node>',
        "Rocks\n. Chalk\n",
        TEMATRES + "Rocks\n .\tChalk\n",
        TEMATRES + "\nChalk\ncreated: 2020-01-02 10:00:00\n\tBT: Rocks\n",
        TEMATRES + "\nChalk\n\tNota de alcance: Soft\nand white\n\tTGP: Rocks\n",
        TEMATRES + "\nChalk\n\tBT: Rocks\n\tEQ: Craie (French) \n\nCraie (French)\n\tEQ: Chalk\n",
        "ID,Term,Broader\n1,Rocks,\n2,Chalk,1\n2,Chalk,99\n",
    ],
)
def test_each_format_gives_its_hierarchy_and_no_other_terms(content):
    thesaurus = read(content)
    assert set(by_label(thesaurus)) == {"Rocks", "Chalk"}
    assert list_post_ons(thesaurus) == {("Chalk", "Rocks")}


def test_descriptor_xml_stays_on_disk(tmp_path):
    path = tmp_path / "desc.xml"
    path.write_text(MESH_XML.replace("</DescriptorRecord>", "</DescriptorRecord>" + " " * 50_000))
    source = open_source(path)
    assert len(source.data) < 50_000
    assert by_label(choose_format(source).read(source))["Chalk"].identifier == "D2"


def test_binary_authority_records_are_read():
    record = pymarc.Record(leader="00000nz  a2200000n  4500")
    for tag, label in (("150", "Craie"), ("450", "Blanc d’Espagne")):
        record.add_field(pymarc.Field(tag, subfields=[pymarc.Subfield("a", label)]))
    assert by_label(read(record.as_marc()))["Craie"].entries[0].label == "Blanc d’Espagne"


def test_annif_gives_uris_and_notations():
    rocks = by_label(read('<http://example.org/1>\t"Rocks"\t55\n'))["Rocks"]
    assert (rocks.uri, rocks.notation) == ("http://example.org/1", "55")


@pytest.mark.parametrize(
    ("name", "count", "label", "entry"),
    [
        ("mesh-descriptors-sample.xml", 43, "Calcimycin", "A-23187"),
        ("mesh-ascii-sample.bin", 11, "Malaria", "Marsh Fever"),
        ("units.obo", 378, "meter", "metre"),
        (
            "authority-lcsh.xml",
            1,
            "Valley Forge National Historical Park (Pa.)",
            "Valley Forge State Park (Pa.)",
        ),
    ],
)
def test_published_files_are_read_with_entry_terms_and_notes(name, count, label, entry):
    thesaurus = read(shared_file(f"data/thesauri/{name}").read_bytes())
    assert sum(not concept.only_referred_to for concept in thesaurus.concepts.values()) == count
    concepts = by_label(thesaurus)
    assert entry in [found.label for found in concepts[label].entries]
    assert concepts[label].notes


def test_a_row_without_the_first_language_is_a_term():
    concepts = by_label(read("prefLabel@en,prefLabel@fr,broader\nSlate,Ardoise,\n,Tuffeau,Rocks\n"))
    assert (concepts["Tuffeau"].language, concepts["Tuffeau"].entries) == ("fr", [])
    assert [entry.label for entry in concepts["Slate"].entries] == ["Ardoise"]


@pytest.mark.parametrize(
    "cell", ["urn:2, urn:3", "urn:2##urn:3", "urn:2 urn:3", "Slate, Welsh, Chalk"]
)
def test_lists_of_known_terms_are_split(cell):
    thesaurus = read(f'URI,Term,NT\nurn:1,Rocks,"{cell}"\nurn:2,"Slate, Welsh",\nurn:3,Chalk,\n')
    assert list_post_ons(thesaurus) == {("Slate, Welsh", "Rocks"), ("Chalk", "Rocks")}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("ID,Term,BT\n2,Slate,\n2,Chalk,\n4,Flint,99\n", "Line 3.*line 2.*Line 4.*99"),
        ("Slate\n  URI urn:1\nChalk\n  URI urn:1\n", "Line 3.*line 1"),
        (MESH_XML[:-30], "cut short"),
        (MRK.replace("nz ", "nam"), "no authority record"),
        ("*NEWRECORD\nRECTYPE = Q\nSH = analysis\n", "MeSH qualifiers"),
        ('<?xml version="1.0"?>\n<Zthes><term/></Zthes>', "Zthes"),
        ("<words>\n<word>Chalk</word>\n</words>", "<words>"),
        ("%PDF-1.4\n", "PDF"),
        ("name = Rocks\nkind = top\n", "name = value"),
        ("terms:\n  - name: Rocks\n  - name: Chalk\n", "YAML"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(content, message):
    with pytest.raises(BadFile, match=message):
        read(content)
