from collections import Counter
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.chemistry.formulas import parse
from catalog.chemistry.formulas.comparison import compare_formulas

PLAIN = {
    "Li1.3Al0.3Ti1.7(PO4)3": "Al0.3 Li1.3 O12 P3 Ti1.7",
    "Na3.4Zr2(SiO4)2.4(PO4)0.6": "Na3.4 O12 P0.6 Si2.4 Zr2",
    "Li2.2C0.8B0.2O3": "C0.8 B0.2 Li2.2 O3",
    "Li1.9(SiO4)2.5(CH3COO)": "C2 H3 Li1.9 O12 Si2.5",
    "xPr": "x(Pr)",
    "x(Pr)": "x(Pr)",
    "Ca9.5(PO4)6": "Ca9.5 O24 P6",
    "Li0,5La0,5TiO3": "La0.5 Li0.5 O3 Ti",
    "LiNi1/3Mn1/3Co1/3O2": "Co0.3333 Li Mn0.3333 Ni0.3333 O2",
    "CuSO4.5(H2O)": "Cu O4 S, 5(H2 O)",
    "CaSO4·1½H2O": "Ca O4 S, 1.5(H2 O)",
    "CaSO4.1/2H2O": "Ca O4 S, 0.5(H2 O)",
    "C9 H9 O1.0.75(C1 H1 Cl3)": "C9 H9 O, 0.75(C H Cl3)",
    "LiCl·THF": "Cl Li, C4 H8 O",
    "MgBr2.2Et2O": "Br2 Mg, 2(C4 H10 O)",
    "[Ru(bpy)3]2+": "C30 H24 N6 Ru 2+",
    "Cp*2Fe": "C20 H30 Fe",
    "KOtBu": "C4 H9 K O",
    "SnBu4": "C16 H36 Sn",
    "FA0.85MA0.15PbI3": "C H5.15 I3 N1.85 Pb",
    "Pr0.7Ca0.3MnO3": "Ca0.3 Mn O3 Pr0.7",
    "Pr4Ni3O10": "Ni3 O10 Pr4",
    "Pr(NO3)3": "N3 O9 Pr",
    "C3 H7 Pr": "C3 H7 Pr",
    "CsVI3": "Cs I3 V",
    "Dy2O3": "Dy2 O3",
}
DOUBTFUL = {
    "Pd(OAc)2": ("C4 H6 O4 Pd", "not actinium"),
    "Zn(Ac)2": ("C4 H6 O4 Zn", "acetate"),
    "Ac2O3": ("Ac2 O3", "not acetyl"),
    "i-PrOH": ("C3 H8 O", "not praseodymium"),
    "Ti(O-i-Pr)4": ("C12 H28 O4 Ti", "propyl"),
    "TsCl": ("C7 H7 Cl O2 S", "not tennessine"),
    "Fe(II)SO4": ("Fe O4 S", "not iodine"),
    "FeIIICl3": ("Cl3 Fe", "oxidation state"),
    "Cr(VI)": ("Cr", "not vanadium and iodine"),
    "Pd(I)2(PPh3)2": ("C36 H30 I2 P2 Pd", "as iodine"),
    "Fe(CN)63-": ("C6 Fe N6 3-", "3- as the charge"),
    "Mo7O246-": ("Mo7 O24 6-", "6- as the charge"),
    "VO2+": ("O2 V +", "as a count"),
    "K2SO4.2MgSO4": ("K2 O4 S, 2(Mg O4 S)", "dividing"),
    "Li1.0Al0.0Ti2.0(PO4)3": ("Li O12 P3 Ti2", "no aluminium"),
}
AS_TYPED = {
    "α-Fe2O3": "Fe O",
    "2H-MoS2": "Mo S",
    "P2-Na0.67MnO2": "Mn Na O",
    "NaCl(aq)": "Cl Na",
    "Fe1-xO": "Fe O",
    "La1-xSrxMnO3": "La Mn O Sr",
    "YBa2Cu3O7−δ": "Ba Cu O Y",
    "Li3xLa2/3-xTiO3": "La Li O Ti",
    "DyxY1-xO": "Dy O Y",
    "SiOxCy": "C O Si",
    "CnH2n+2": "C H",
    "(Mg,Fe)2SiO4": "Fe Mg O Si",
    "70Li2S-30P2S5": "Li P S",
    "(1-x)BaTiO3-xBiFeO3": "Ba Bi Fe O Ti",
    "Y2O3:Eu3+": "Eu O Y",
}


@pytest.mark.parametrize(("typed", "meant"), PLAIN.items())
def test_a_plain_formula_raises_no_doubt(typed, meant):
    assert (str(parse(typed)), parse(typed).doubts) == (meant, ())


@pytest.mark.parametrize("typed", DOUBTFUL)
def test_the_likely_reading_is_taken_and_told(typed):
    meant, doubt = DOUBTFUL[typed]
    assert str(parse(typed)) == meant
    assert doubt in " ".join(parse(typed).doubts)


@pytest.mark.parametrize(("typed", "elements"), AS_TYPED.items())
def test_phases_and_open_compositions_keep_their_spelling(typed, elements):
    formula = parse(typed)
    assert " ".join(formula.elements) == elements
    assert str(formula.led_by(1)) == typed


def test_a_phase_is_found_by_its_formula_and_an_open_composition_only_by_itself():
    assert parse("Fe2O3").search_key in parse("α-Fe2O3").search_keys
    assert parse("Fe1-xO").search_keys == (parse("Fe₁₋ₓO").search_key,)
    assert parse("FeO").search_key not in parse("Fe1-xO").search_keys


@pytest.mark.parametrize(
    ("one", "other", "agree"),
    [
        ("EtOH", "C2 H6 O", True),
        ("C2H2", "C6H6", False),
        ("C4H6O4Pd", "2(C2 H3 O2 -), Pd 2+", True),
        ("CaSO4·0.5H2O", "2(Ca 2+), 2(O4 S 2-), H2 O", True),
        ("Fe1-xO", "FeO", None),
    ],
)
def test_formulas_are_compared_by_their_atoms(one, other, agree):
    assert compare_formulas(parse(one), parse(other)) is agree


COUNTS = st.integers(1, 12).map(Decimal) | st.integers(1, 999).map(lambda n: Decimal(n) / 100)
METALS = ["Li", "Na", "La", "Zr", "Ti", "Al", "Ge", "Pr", "Dy", "Co", "Sn", "Nb", "V", "Y"]
GROUPS = {
    "(PO4)": {"P": 1, "O": 4},
    "(SiO4)": {"Si": 1, "O": 4},
    "(BH4)": {"B": 1, "H": 4},
    "(OAc)": {"C": 2, "H": 3, "O": 2},
    "(acac)": {"C": 5, "H": 7, "O": 2},
    "O": {"O": 1},
    "Cl": {"Cl": 1},
    "S": {"S": 1},
}
SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
SPELLINGS = [
    lambda part, count: f"{part}{count}",
    lambda part, count: part + count.translate(SUBSCRIPTS),
    lambda part, count: f"{part}_{{{count}}}" if count else part,
    lambda part, count: f"{part}{count} ",
]


@settings(derandomize=True, max_examples=250, deadline=None, database=None)
@given(
    metals=st.dictionaries(st.sampled_from(METALS), COUNTS, min_size=1, max_size=4),
    anions=st.dictionaries(st.sampled_from(list(GROUPS)), COUNTS, min_size=1, max_size=2),
    spell=st.sampled_from(SPELLINGS),
    prefix=st.sampled_from(["", "β-", "3R-"]),
    water=st.sampled_from([("", 0), ("·2H2O", 2), ("·1½H2O", "1.5"), (", 0.5(H2 O)", "0.5")]),
    state=st.sampled_from(["", "(s)"]),
)
def test_random_formulas_read_back_in_each_spelling(metals, anions, spell, prefix, water, state):
    text = ""
    atoms = Counter()
    for part, count in (metals | anions).items():
        text += spell(part, "" if count == 1 else f"{count:f}")
        for symbol, each in GROUPS.get(part, {part: 1}).items():
            atoms[symbol] += each * count
    atoms += Counter(H=2 * Decimal(water[1]), O=Decimal(water[1]))
    assert dict(parse(prefix + text.strip() + water[0] + state).total.counts) == atoms
