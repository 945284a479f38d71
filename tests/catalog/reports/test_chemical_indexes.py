"""The formula, permuted formula and multipoint indexes, against Allen 1979."""

import pytest
from django.core.management import CommandError

from catalog.documents.models import Document
from catalog.reports.fixed_width import measure_width
from catalog.reports.index import get_index_class
from catalog.reports.selection import Selection
from tests.builders import make_document, run
from tests.catalog.reports.structures import load_structures, make_compound

pytestmark = pytest.mark.django_db

PERMUTED = "Am As As2 B Co Co Cr Cr Cu3 D12 F F4 Ge3 Mn Pt Pt Re Rh2 Ru3 Ru3 Ru4 Se Se Si2 Zn"
EXAMPLE = "C10 H18 As2 Cl3 Ge Mn O3"


def column(found, key):
    return [row[key] for row in found]


def printed(kind, is_typeset=False, **options):
    index = get_index_class(kind)(Selection(Document.objects.all()), options)
    index.is_typeset = is_typeset
    lines = [line for entry in index.entries(index.rows()) for line in entry.lines]
    assert max(map(measure_width, lines)) <= index.layout().width
    return lines


def test_the_papers_entries_make_its_figures_2_and_3(rows):
    load_structures()
    formulas = rows("formula")
    assert len(formulas) == 36
    assert formulas[0] == {"formula": "C2 H10 N2 2+, Cl4 Cu 2-", "accession": "EDIACU01"}
    assert formulas[-1]["accession"] == "RIPICB"
    assert {"formula": "C7 H10 N6, C13 H12 N4 O2, H2 O", "accession": "LUMAEP"} in formulas
    permuted = rows("permuted-formula")
    assert column(permuted, "element") == PERMUTED.split()
    assert column(permuted, "accession")[4:8] == ["NMTEAC10", "COHIPP", "CRENOM", "CMASCR"]


def test_the_other_rare_elements_follow_in_reverse_alphabetical_order(rows):
    make_compound(formula=EXAMPLE)
    assert column(rows("permuted-formula"), "formula") == [
        f"{rare} C10 H18 Cl3 O3" for rare in ("As2 Mn Ge", "Ge Mn As2", "Mn Ge As2")
    ]


def test_the_grouped_layout_sets_the_indexed_element_in_a_column():
    make_compound(formula=EXAMPLE)
    assert [line.split(" O3")[0] for line in printed("permuted-formula", layout="grouped")] == [
        " Mn Ge As2 C10 H18 Cl3",
        "Mn As2 Ge  C10 H18 Cl3",
        "Ge As2 Mn  C10 H18 Cl3",
    ]


@pytest.mark.parametrize(
    ("options", "elements"),
    [
        ("--permute all", "As2 Cl3 Ge Mn O3"),
        ("--permute transition", "Mn"),
        ("--permute only --elements cl,Germanium", "Cl3 Ge"),
        ("--elements O", "O3"),
        ("--permute except --elements H,O,Ge", "As2 C10 Cl3 Mn"),
    ],
)
def test_the_elements_to_permute_can_be_chosen(rows, options, elements):
    make_compound(formula=EXAMPLE)
    assert column(rows("permuted-formula", *options.split()), "element") == elements.split()


@pytest.mark.parametrize(
    ("residues", "formulas", "elements"),
    [("classified", 1, "Cr"), ("carbon", 2, "Cr Mo"), ("all", 3, "Cr K Mo")],
)
def test_more_residues_can_be_indexed(rows, residues, formulas, elements):
    make_compound(formula="C6 H24 Cr N6 3+, C4 Mo N4 O2 4-, K +", classified=[1])
    assert len(rows("formula", "--residues", residues)) == formulas
    assert column(rows("permuted-formula", "--residues", residues), "element") == elements.split()


def test_a_pdf_has_real_subscripts_and_superscripts():
    make_compound(formula="(C6 H14 Zn 2+)n, n(O4 S 2-)")
    assert printed("formula", True)[0].startswith("(C₆H₁₄Zn²⁺)ₙ, n(O₄S²⁻)")
    assert printed("permuted-formula", True)[0].startswith("(Zn C₆H₁₄²⁺)ₙ")


@pytest.mark.parametrize("is_typeset", [False, True])
def test_a_long_formula_turns_over_and_loses_nothing(is_typeset):
    make_compound(formula="Fe0.95 F, " + ", ".join(f"C{n} H{n}" for n in range(2, 30)))
    for kind, options in (("formula", {}), ("permuted-formula", {"layout": "grouped"})):
        lines = printed(kind, is_typeset, residues="all", **options)
        assert "".join(lines).count("H₂₉" if is_typeset else "H29") == (
            29 if kind == "formula" else 2
        )


def test_formulas_that_cannot_be_read_are_counted():
    make_compound(formula="C6 H6")
    make_compound(formula="C6 Qq")
    assert "Left out as unreadable: 1." in " ".join(run("report", "formula")[0].split())


def test_a_multipoint_line_has_the_fields_of_figure_6(rows):
    load_structures()
    found = rows("multipoint", "--line", "R,C,J=2,M,F=3,K=2,Z=20,N", "--width", "140")
    assert found[3] == {
        **{"accession": "BPYZDO10", "class": "32", "journal": "Curr.Sci. 44 153 1975"},
        **{"entry": "8.32.26", "formula": "C19 H20 N2", "keywords": "Butazone +Pyrazolidin"},
        **{"authors": "Singh, T.P.", "sequence": "4"},
    }
    assert found[4]["entry"] == "1.58.67a"
    assert max(map(len, printed("multipoint"))) <= 132


def test_the_order_of_the_fields_is_the_sort_order(rows):
    for accession, year, basic_class in (("1", 1970, 10), ("2", 1960, 10), ("3", 1980, 9)):
        make_compound(accession=accession, year=year, basic_class=basic_class)
    make_document(accession="4", year=1950)
    assert column(rows("multipoint", "--line", "C Y"), "accession") == ["3", "2", "1", "4"]
    assert column(rows("multipoint", "--line", "year;r"), "accession") == ["4", "2", "1", "3"]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("multipoint --line R,K=10", "139 characters wide, and the limit is 132"),
        ("multipoint --width 100", "132 characters wide"),
        ("multipoint --line R,Q", "no field “Q”"),
        ("multipoint --line K=11", "from 1 to 10"),
        ("multipoint --line R,R", "twice"),
        ("multipoint --line ,", "at least one"),
        ("permuted-formula --permute only", "List some elements"),
        ("permuted-formula --elements Xx", "“Xx” is not an element"),
        ("formula --residues some", "classified, carbon, all"),
    ],
)
def test_a_bad_option_is_refused_in_words(command, message):
    with pytest.raises(CommandError, match=message):
        run("report", *command.split())
