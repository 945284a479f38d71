import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from catalog.chemistry.filing import get_initial, make_full_key, make_keys, make_sort_key
from catalog.chemistry.filing_prefixes import PREFIXES
from catalog.words import MAX_KEY_BYTES

# Figures 4 and 5 of the paper, with Figure 3's O for ortho.
PAPER = {
    "N-Allyl-N-methylaniline": ("ALLYLMETHYLANILINE", "NN"),
    "o-Aminophenol": ("AMINOPHENOL", "O"),
    "ortho-Aminophenol": ("AMINOPHENOL", "O"),
    "2-Aminophenol": ("AMINOPHENOL", "2"),
    "Aminophylline": ("AMINOPHYLLINE", ""),
    "n-Butyl chloride": ("BUTYLCHLORIDE", "N"),
    "Butylene oxide": ("BUTYLENEOXIDE", ""),
    "1,2-Dimethylbenzene": ("DIMETHYLBENZENE", "12"),
    "11-Hydroxystearic acid": ("HYDROXYSTEARICACID", "11"),
    "Nitromethane": ("NITROMETHANE", ""),
    "Nitrosodimethylamine": ("NITROSODIMETHYLAMINE", ""),
    "N-nitrosodimethylamine": ("NITROSODIMETHYLAMINE", "N"),
    "Xylene": ("XYLENE", ""),
    "o-Xylene": ("XYLENE", "O"),
    "p-Xylene": ("XYLENE", "P"),
}
ORDERS = {
    "ring isomers": "Cresol | o-Cresol | meta-Cresol | Cresol, p-",
    "locants by value": "2-Dodecanol | 10-Dodecanol",
    "primes": "2,2-Bipyridine | 2,2'-Bipyridine | 2,3′-Bipyridine",
    "Greek alphabet": "α-Tocopherol | beta-Tocopherol | γ-Tocopherol | delta-Tocopherol",
    "stereo last": "1-Pentene | 2-Pentene | cis-2-Pentene | trans-2-Pentene",
    "configuration last": "(Z)-2-Hexene | (3E)-3-Hexene | 1-Octanol | (2R)-2-Octanol",
    "parent first": "2-Methyl-1-butanol | 3-Methylbutan-1-ol | 2-Methyl-2-butanol",
    "parent first, in the name": "3-Methylbut-1-ene | 2-Methylbut-2-ene",
    "substituents from the left": "2-Chloro-6-methylaniline | 3-Chloro-2-methylaniline",
    "branching": "2-Butylphenol | 2-sec-Butylphenol | 2-tert-Butylphenol | 3-Butylphenol",
    "letter by letter": "Ethyl acetate | Ethylamine | Ethyl bromide | Ethylene",
    "salts": "Aniline | Aniline acetate | Aniline, hydrochloride | Aniline sulfate",
    "inverted names": "Benzene | Benzene, 1-chloro- | Benzene, nitro | Benzeneacetic acid",
    "inverted parents": "1-Butanol, 3-methyl- | 2-Butanol | 2-Butanol, 1-chloro-",
    "groups": "Tin | Tin and tin compounds | Tin acetate",
    "synonyms": "Urea | Urea (Carbamide) | Urea (left open | Urea nitrate",
    "polymers": "Polystyrene | Poly (vinyl acetate) | Poly(vinyl chloride)",
    "oxidation states": "Tin(IV) bromide | Tin(II) chloride | Tin(IV) chloride | Tin(V) chloride",
    "fusion letters": "Benzofuran | Benzo[ghi]perylene | Benzo[a]pyrene | Benzo[e]pyrene",
    "isotopes": "Acetone | Acetone-d6 | Acetonitrile | Iodine-99 | Iodine-131",
    "code numbers": "NSC 9 | NSC-45 | NSC123 | NSC 1000 | P1 | P9 | P10 | 80 | 1080",
    "labels": "Vitamin A | Vitamin A palmitate | Vitamin B2 | Vitamin B12 | Vitamin M | Vitamin O",
    "Roman numerals": "Factor II | Factor V | Factor VIII | Factor IX | Factor X",
    "dyes": "C.I. Acid Red 2 | CI Acid Red 2, sodium salt | C.I. Acid Red 14 | C.I. Vat Blue 1",
    "dyes together": "C.I. Vat Red | C.I. 42555 | Cineol | D&C Red No. 9 | D&C Red 19 | Dalapon",
    "accents": "ester | éther | furan",
}


def test_the_papers_names_get_its_order_and_keys():
    assert [(name, make_keys(name)) for name in sorted(sorted(PAPER), key=make_sort_key)] == [
        *PAPER.items()
    ]


@pytest.mark.parametrize("convention", ORDERS)
def test_names_file_by_convention(convention):
    names = ORDERS[convention].split(" | ")
    assert sorted(set(names), key=make_sort_key) == names


@pytest.mark.parametrize(
    ("name", "primary", "secondary"),
    [
        ("N4-methyldeoxycytidine", "METHYLDEOXYCYTIDINE", "N4"),
        ("α,α,α-Trifluorotoluene", "TRIFLUOROTOLUENE", "AAA"),
        ("17beta-Estradiol", "ESTRADIOL", "17B"),
        ("Δ⁹-Tetrahydrocannabinol", "TETRAHYDROCANNABINOL", "D9"),
        ("trans-4-tert-Butylcyclohexanol", "BUTYLCYCLOHEXANOL", "TRA4TER"),
        ("(4aR,8aS)-Decalin", "DECALIN", "4AR8AS"),
        ("<i>tert</i>-Butanol", "BUTANOL", "TER"),
        ("myo-Inositol", "INOSITOL", "MYO"),
        ("Michler’s ketone", "MICHLERSKETONE", ""),
        ("C.I. Acid Red 2", "CIACIDRED", "002"),
        ("2,4-D", "D", "24"),
        ("1080", "1080", ""),
    ],
)
def test_keys_are_readable(name, primary, secondary):
    assert make_keys(name) == (primary, secondary)


def test_the_initial_is_that_of_the_primary_key():
    assert [get_initial(name) for name in ("tert-Butanol", "2,4,5-T", "1080", "")] == [*"BT##"]


def test_a_curator_can_add_a_prefix():
    assert get_initial("neo-Inositol") == "N"
    assert get_initial("neo-Inositol", PREFIXES.extended({"neo": "NEO"})) == "I"


def test_file_as_places_a_name_by_hand():
    assert (
        make_sort_key("Tartrate")
        < make_sort_key("Tau protein", file_as="Tauprotein")
        < make_sort_key("Taurine")
    )


def test_long_names_are_not_cut():
    stem = "methyl" * 60
    assert make_sort_key(f"2-{stem}amine") < make_sort_key(f"1-{stem}urea")
    assert make_full_key(f"2-{stem * 9}amine") < make_full_key(f"1-{stem * 9}urea")
    assert make_sort_key(f"{stem * 9}amine") != make_sort_key(f"{stem * 9}urea")


PIECES = [*"()[],;-'. &#12NSIDαΣςΆ\u03a2²ß\x00\ud800", "cis", "C.I.", "and", "methyl", ", ", "No. "]
TEXTS = st.text() | st.lists(st.sampled_from(PIECES), max_size=30).map("".join)


@seed(1983)
@settings(max_examples=400, deadline=None, database=None)
@given(TEXTS, TEXTS)
def test_any_text_gets_a_key_of_its_own(one, other):
    assert 0 < len(make_sort_key(one)) <= MAX_KEY_BYTES
    assert (make_sort_key(one) == make_sort_key(other)) == (one == other)
    assert len(get_initial(one)) == 1
    assert not set("".join(make_keys(one))) & set("\t\n")
