"""Spellings of polymers and solids as handbooks and tables of measurements have them."""

import pytest

from catalog.chemistry.formulas import parse
from catalog.chemistry.polymers import find_fragments
from catalog.errors import Refusal


@pytest.mark.parametrize(
    ("name", "same"),
    [
        ("poly(phenylmethylsiloxane)", "poly(methylphenylsiloxane)"),
        ("poly[oxy(diethylsilylene)]", "polydiethylsiloxane"),
        ("poly(1,1-dimethylsilazane)", "polydimethylsilazane"),
        ("poly(3-butoxypropylene oxide)", "poly(butyl glycidyl ether)"),
        ("poly(3-allyloxypropylene oxide)", "poly(allyl glycidyl ether)"),
        ("poly(2-butyl acrylate)", "poly(sec-butyl acrylate)"),
        ("poly(octan-2-yl acrylate)", "poly(1-methylheptyl acrylate)"),
        ("poly[thio(p-phenylene)]", "PPS"),
        ("polyoxyhexamethylene", "poly(hexamethylene oxide)"),
        ("poly(vinyl phenyl sulfide)", "poly(1-(phenylthio)ethylene)"),
        ("poly(trityl methacrylate)", "poly(triphenylmethyl methacrylate)"),
        ("poly[2,2-propane bis(4-phenyl)carbonate]", "bisphenol-A polycarbonate"),
        ("polypropylene (isotactic)", "PP"),
        ("polyethylene (high density)", "PE"),
        ("Polyoxyethylene, alpha,omega-dihydroxy", "HO-PEG-OH"),
        ("Poly(methyl methacrylate), PMMA", "PMMA"),
    ],
)
def test_two_names_of_a_polymer_give_one_set_of_fragments(name, same):
    assert set(find_fragments(name)) == set(find_fragments(same))


@pytest.mark.parametrize("name", ["poly(2-vinylpyrrole)", "polystyrene, PMMA"])
def test_a_name_is_refused_and_not_taken_for_another_polymer(name):
    with pytest.raises(Refusal):
        find_fragments(name)


@pytest.mark.parametrize(
    ("typed", "total"),
    [
        ("0.5 SiS2-0.5 Li2S", "Li S1.5 Si0.5"),
        ("70 Li2S-30 P2S5", "Li140 P60 S220"),
        ("0.2 LiBr-0.4 SiS2-0.4 Li2S", "Br0.2 Li S1.2 Si0.4"),
        ("K(V)O3", "K O3 V"),
    ],
)
def test_the_atoms_of_a_solid_add_up(typed, total):
    assert parse(typed).total.hill == total


@pytest.mark.parametrize("typed", ["Li3PS4 – 10 wt% ZnO", "Li3PS4:2.5mol% ZnO"])
def test_a_composite_by_percent_has_elements_but_no_sum(typed):
    formula = parse(typed)
    assert formula.elements == ("Li", "O", "P", "S", "Zn")
    assert (str(formula), formula.total) == (typed, None)


def test_an_mxene_has_no_tritium():
    formula = parse("Ti3C2Tx")
    assert (formula.elements, str(formula)) == (("C", "Ti"), "Ti3C2Tx")
    assert "not tritium" in formula.doubts[0]


@pytest.mark.parametrize("typed", ["WO2.72H2O", "Na0.5MnO2.5H2O", "PVC", "NaPSS"])
def test_a_second_reading_is_told(typed):
    assert parse(typed).doubts
