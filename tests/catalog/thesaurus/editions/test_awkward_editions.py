"""Editions whose numbers, ids or mappings could mislead an import."""

import gzip

import pytest

from catalog.documents.editing.indexing import IndexingLine, set_indexing
from catalog.documents.invalid_terms import decisions
from catalog.errors import BadFile
from catalog.thesaurus.exporting.output_formats import OUTPUT_FORMATS
from catalog.thesaurus.history.undo import undo
from catalog.thesaurus.importing.importer import import_thesaurus
from catalog.thesaurus.models import Change, EntryTerm, Term, Vocabulary
from tests.builders import make_document
from tests.catalog.thesaurus.editions.test_modes import BARE_ROCKS, export, load_skos, read_facts

pytestmark = pytest.mark.django_db

SHEET = b"ID,Term,Broader\n1,Rocks,\n2,Slate,1\n3,Chalk,1\n"


def read_labels():
    return dict(Term.objects.values_list("pk", "label"))


def test_a_heading_that_takes_the_number_of_one_that_is_gone_stays_itself():
    import_thesaurus(b"Top;C01\nAlpha;C01.1\nBeta;C01.2\nGamma;C01.3\n")
    before = read_labels()
    summary = import_thesaurus(b"Top;C01\nBeta;C01.1\nGamma;C01.3\n")
    assert read_labels() == before
    assert [(line.kind, line.term) for line in summary.term_changes] == [("gone", "Alpha")]


def test_a_sheets_id_shows_a_rename(library):
    import_thesaurus(SHEET)
    slate = library.term("Slate")
    import_thesaurus(SHEET.replace(b"Slate", b"Slates"))
    assert library.term("Slates") == slate


@pytest.mark.parametrize(
    "rows", [b"1,Tools,\n2,Hammers,1\n", b"1,Rocks,\n2,Chalk,1\n3,Flint,1\n4,Marl,1\n"]
)
def test_ids_that_only_number_the_rows_rename_nothing(rows):
    import_thesaurus(SHEET)
    before = read_labels()
    import_thesaurus(b"ID,Term,Broader\n" + rows)
    assert read_labels().items() > before.items()


def test_skos_keeps_the_only_fact_of_a_kind_that_it_does_not_state():
    load_skos(BARE_ROCKS + ':b skos:altLabel "Shale"@en; skos:related :c; skos:note "Grey"@en .')
    before = read_facts()
    load_skos(BARE_ROCKS)
    assert read_facts() == before


def test_one_mapping_withdraws_no_others_and_an_edition_names_those_that_it_does():
    old = "".join(f":{key} skos:exactMatch <http://x.org/{key}> ." for key in "abc")
    load_skos(BARE_ROCKS + old)
    new = BARE_ROCKS + ":a skos:exactMatch <http://x.org/z> ."
    load_skos(new)
    assert export().count("exactMatch") == 4
    section = load_skos(new, mode="edition").sections[0]
    assert (section["what"], section["is_open"]) == ("3 mappings removed", True)
    assert "Slate: exact match <http://x.org/b>" in section["examples"]


def test_an_export_refers_to_no_replaced_term(library):
    library.load("text-ed1.txt", "text-ed2.txt")
    assert b"USE Resins" not in OUTPUT_FORMATS["text"].produce(Vocabulary.objects.get()).content


@pytest.mark.parametrize("typed", ["Pumps", "Impellers"])
def test_undoing_a_synonym_leaves_the_term_that_a_later_document_also_named(
    library, curator, typed
):
    import_thesaurus(b"Pumps\n  UF Impellers")
    pumps = library.term("Pumps")
    decisions.accept_as_entry("Pulps", pumps, EntryTerm.Kind.SYNONYM, curator)
    lines = [IndexingLine(pumps.pk, "Pulps"), IndexingLine(pumps.pk, typed)]
    set_indexing({make_document(accession="1").pk: lines})
    undo(Change.objects.first(), curator)
    assert library.find("Pumps") == [1]


def test_gzip_is_unpacked():
    packed = gzip.compress(SHEET)
    assert import_thesaurus(packed).terms == 3
    with pytest.raises(BadFile, match="cut short"):
        import_thesaurus(packed[:-12])


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"%0 Journal Article\n%T A title\n", "EndNote"),
        (b"FN Clarivate\nVR 1.0\nPT J\nTI A title\nER\n", "Web of Science"),
        (b"C0000005|ENG|P|L5|Albumin|\nC0000039|ENG|P|L39|Lecithin|\n", "UMLS"),
    ],
)
def test_other_files_are_refused_by_name(content, name):
    with pytest.raises(BadFile, match=name):
        import_thesaurus(content)
