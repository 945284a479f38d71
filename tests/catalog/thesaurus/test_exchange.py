"""Text, spreadsheets and cards, in and out of the library."""

import csv

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from django.urls import reverse

from catalog.jobs.models import Job
from catalog.thesaurus.models import EntryTerm, Note, Relation, Term, Vocabulary
from catalog.thesaurus.queries.clusters import load_cluster
from catalog.thesaurus.queries.lookup import Outcome, look_up
from tests.builders import make_term, run, shared_file

pytestmark = pytest.mark.django_db

EVERYTHING = """[Vocabulary]
  LANGUAGE fi
  SECTION 2 Chemicals (chemical filing)
  ROLE 1 = Input
=1+1
  BT -OH
  GHOST Geon
  SEE ALSO Mercury [metal]
  ALSO Geon
  UF '=2
  UF@de Summe
  HIDDEN 1plus1
  TRANSLATION@fr Somme
  SN Two  lines,
    |
    |  the second "indented".
  HN@fr Ancien.
Geon
  TRADE
  CODE 007
  ABBR GE
  FILE AS Jeon
  SECTION 2
  RT -OH
Mercury [metal]
  LABEL Mercury
  QUALIFIER metal
  UF Hg
Mercury [planet]
  LABEL Mercury
  QUALIFIER planet
  UF Hg
Quicksilver
  REPLACED BY Mercury [metal]
“BT: odd”
  LABEL BT: odd
  LANGUAGE en
Geon alcohol
  USE+ Geon
  USE+ -OH
"""
DECK = """\
0000100 1 0000100 2    1Belts
0000200 0 0000200 2    6Geon
0000300 1 0000300 2    1Seat belts
0000300 2 0000250 2    1Safety belts
0000300 3 0000100 2    1Belts
0000300 8 0000200 2    1Geon
0000400 1 0000400 2    1Vinyl belts
0000400 6 0000100 2    1Belts
0000400 6 0000200 2    1Geon
9000000 1 9000000 2    0Blets
9000000 6 0000100 2    0Belts
"""


@pytest.fixture
def load(tmp_path):
    def import_text(text, *options):
        (tmp_path / "terms").write_text(text, encoding="utf-8", newline="")
        return run("import_thesaurus", tmp_path / "terms", *options)[1]

    return import_text


def export(format_name, slug="main"):
    return run("export_thesaurus", "--format", format_name, "--vocabulary", slug)


def contents(slug, identity="uri"):
    vocabulary = Vocabulary.objects.get(slug=slug)
    details = ("label", "language", "qualifier", "notation", "short_code", "file_as", "term_code")
    marks = ("trade_name", "retired", f"replaced_by__{identity}", "section__number")
    of_term = (f"term__{identity}", "kind", "language")
    tables = (
        vocabulary.terms.values_list(identity, *details, *marks),
        vocabulary.sections.values_list("number", "name", "filing_rule"),
        vocabulary.roles.values_list("code", "meaning"),
        EntryTerm.objects.filter(term__vocabulary=vocabulary).values_list(*of_term, "label"),
        Note.objects.filter(term__vocabulary=vocabulary).values_list(*of_term, "text"),
    )
    ties = Relation.objects.filter(source__vocabulary=vocabulary).values_list(
        "kind", f"source__{identity}", f"target__{identity}"
    )
    relations = {(kind, *(sorted(ends) if kind == "related" else ends)) for kind, *ends in ties}
    return vocabulary.language, relations, *map(set, tables)


@pytest.mark.parametrize("format_name", ["text", "csv"])
def test_an_export_comes_back_whole(load, format_name):
    load(EVERYTHING)
    assert Note.objects.get(kind="scope").text == 'Two  lines,\n\n  the second "indented".'
    assert Term.objects.get(retired=True).replaced_by.qualifier == "metal"
    load(export(format_name)[0], "--vocabulary", "copy")
    assert contents("copy") == contents("main")


@pytest.mark.parametrize("format_name", ["text", "csv"])
def test_the_link_that_closes_a_loop_is_the_same_after_an_export(load, format_name):
    assert "loop" in load("C\n BT B\nB\n BT A\nA\n BT C")
    load(export(format_name)[0], "--vocabulary", "copy")
    assert contents("copy") == contents("main")


def test_no_cell_of_an_export_is_a_formula(load):
    load(EVERYTHING)
    cells = {cell for row in csv.reader(export("csv")[0].splitlines(True)) for cell in row}
    assert {"'=1+1", "'-OH"} <= cells
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


def test_the_file_s_extension_chooses_the_format(load, tmp_path):
    load("Seals")
    run("export_thesaurus", "-o", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text().startswith("Term,Relation,Value")


def test_imported_terms_file_by_letter_and_by_number(load):
    load("Term,UF\nfuran,\nP10,\néther,\nP1,\nester,\nP9,")
    assert " ".join(Term.objects.values_list("label", flat=True)) == "ester éther furan P1 P9 P10"


def test_an_option_makes_several_use_lines_a_compound_reference(load):
    load("AB\n USE A\n USE B")
    assert look_up("AB").outcome is Outcome.AMBIGUOUS
    Term.objects.all().delete()
    load("AB\n USE A\n USE B", "--use-means-all")
    assert look_up("AB").outcome is Outcome.COMPOUND


def test_an_option_turns_hierarchical_notation_on(load):
    load("Polymers\n CODE 01.0.0.0.00\nLinear\n CODE 01.1.0.0.00", "--hierarchical-notation")
    assert Relation.objects.get().target.label == "Polymers"


def test_the_cards_of_figure_2_give_the_clusters_of_figure_1():
    run("import_thesaurus", shared_file("examples/seals.cards"))
    run("import_thesaurus", shared_file("examples/seals.txt"), "--vocabulary", "text")
    assert contents("main", "label")[1] == contents("text", "label")[1]
    belts = Term.objects.get(label="Seat Belts", vocabulary__slug="main")
    assert {
        use.tag: [line.label for line in lines] for use, lines in load_cluster(belts).items()
    } == {
        "PO": ["Belts", "Safety Devices"],
        "RT": ["Fasteners", "Straps"],
    }
    punched = shared_file("examples/seals.cards").read_text().splitlines()
    assert set(punched) <= set(export("cards")[0].splitlines())


def test_cards_come_back_whole(load):
    load(DECK)
    assert look_up("Vinyl belts").outcome is Outcome.COMPOUND
    assert EntryTerm.objects.get(kind="hidden").label == "Blets"
    deck, warnings = export("cards")
    assert (set(DECK.splitlines()) - set(deck.splitlines()), warnings) == (set(), "")
    load(deck, "--vocabulary", "copy")
    assert contents("copy", "label") == contents("main", "label")


@pytest.mark.parametrize("is_one_deck", [False, True])
def test_deletion_cards_need_only_the_codes(load, is_one_deck):
    changes = "0000300 3 0000100 1    1\n0000300 2 0000250 1    1\n0000300 5 0000100 2    1Belts\n"
    said = load(DECK + changes) if is_one_deck else load(DECK) + load(changes)
    assert "Warning" not in said
    assert set(Relation.objects.values_list("kind", flat=True)) == {"ghost", "related"}
    assert not EntryTerm.objects.filter(label="Safety belts").exists()


def test_a_deletion_card_takes_out_a_main_term(load):
    load(DECK)
    load("0000300 1 0000300 1    1")
    assert set(Term.objects.values_list("label", flat=True)) == {"Belts", "Geon"}


def test_a_card_for_an_unknown_cluster_stores_nothing(load):
    with pytest.raises(CommandError, match="Line 12: Cluster 0000777"):
        load(DECK + "0000777 5 0000100 2    1Belts")
    assert not Term.objects.exists()


def test_cards_warn_of_what_does_not_fit(load):
    load(f"{'x' * 60}a\n SN Long.\n{'x' * 60}b")
    deck, warnings = export("cards")
    assert len({card[24:] for card in deck.splitlines() if len(card) <= 80}) == 2
    assert "over 56 columns" in warnings
    assert "notes (1)" in warnings


@pytest.mark.parametrize(
    ("name", "terms", "post_ons"),
    [
        ("canada-core-subject-multites.csv", 2306, 1270),
        ("uat-5.1-levels.csv", 2275, 2645),
        ("plos-2020-1.full.xlsx", 11_039, 12_440),
    ],
)
def test_published_spreadsheets_load_whole(name, terms, post_ons):
    run("import_thesaurus", shared_file(f"data/thesauri/{name}"))
    found = Term.objects.count(), Relation.objects.filter(kind="post_on").count()
    assert found == (terms, post_ons)


def test_an_upload_is_previewed_and_then_stored_once(as_curator, as_indexer):
    file = SimpleUploadedFile("terms.csv", b"Term,BT\nGaskets,Seals")
    given = {"file": file, "vocabulary": "main"}
    page = as_curator.post(reverse("thesaurus:import"), given, follow=True).text
    assert "2 terms to be added" in page
    assert "Gaskets" in page
    assert not Term.objects.exists()

    go_ahead = reverse("jobs:confirm", args=[Job.objects.get().pk])
    assert as_indexer.post(go_ahead).status_code == 404
    for _ in range(2):
        assert "2 terms added" in as_curator.post(go_ahead, follow=True).text
    assert (Term.objects.count(), Job.objects.count()) == (2, 2)


def test_curators_export_in_the_browser(as_curator, as_indexer):
    url = reverse("thesaurus:export")
    assert as_indexer.get(url).status_code == 403
    assert "no terms to export" in as_curator.get(url).text
    make_term("Seals")
    as_curator.post(url, {"vocabulary": "main", "format_name": "text"})
    download = as_curator.get(reverse("jobs:download", args=[Job.objects.get().pk]))
    assert download.getvalue().startswith(b"Seals\n")
