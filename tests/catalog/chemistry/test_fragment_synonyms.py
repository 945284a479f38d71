"""One substance gives one set of fragments, and the names of today's polymers are read."""

import pytest

from catalog.chemistry.polymers import find_fragments
from catalog.errors import Refusal
from tests.catalog.chemistry.test_polymers import cases, read

SYNONYMS = """
    polystyrene | poly(1-phenylethene) | poly(1-phenylethane-1,2-diyl) | PS 2000 | Styrofoam
    poly(vinyl chloride) | poly(1-chloroethene) | uPVC
    polyacrylonitrile | poly(1-cyanoethylene)
    polypropylene | poly(1-methylethylene) | BOPP film
    polyisobutylene | poly(1,1-dimethylethane-1,2-diyl)
    PMMA | poly[1-(methoxycarbonyl)-1-methylethylene] | poly(methyl 2-methylprop-2-enoate)
    poly(4-chlorostyrene) | poly[1-(4-chlorophenyl)ethylene] | poly(1-chloro-4-ethenylbenzene)
    poly(isopropyl acrylate) | poly(1-methylethyl acrylate)
    PTFE | poly(1,1,2,2-tetrafluoroethylene) | poly(difluoromethylene)
    nylon 6 | poly[imino(1-oxohexane-1,6-diyl)]
    nylon 66 | poly(iminoadipoyliminohexane-1,6-diyl)
    PET | poly(oxyethyleneoxyterephthaloyl)
    PEO | PEG 400 | PEG-4000 | PEG2k | PEGs | poly(oxyethane-1,2-diyl) | PEO_{45}
    PEG-PLA | PLA-PEG-PLA | PEG45-b-PLA100 | poly(ethylene oxide)-poly(L-lactide)
    PVDF-HFP | P(VDF-HFP) | poly(vinylidene fluoride-co-hexafluoropropylene)
    PS-b-PI | SIS | PS-PI
    Pluronic F127 | PEO-PPO-PEO
    PS/PMMA | PS:PMMA | PS-PMMA blend | blend of polystyrene and PMMA
    PDMAEMA | Poly(2-dimethylamino)ethyl methacrylate)
    methylsulfanylbenzene | thioanisole | methyl phenyl sulfide | Benzene, (methylthio)-
    cumene | Benzene, (1-methylethyl)- | 2-phenylpropane
    anisole | methoxybenzene | methyl phenyl ether
    1-methoxybutane | butyl methyl ether
    dipropyl sulfone | Propane, 1,1'-sulfonylbis-
    isopropylamine | 2-aminopropane | propan-2-amine
    2-butanone | ethyl methyl ketone
    triphenylamine | N,N-diphenylaniline
    4-aminobiphenyl | 4-phenylaniline
    hydroquinone | 4-hydroxyphenol | 1,4-dihydroxybenzene
    bisphenol A | 2,2-bis(4-hydroxyphenyl)propane
    N-nitrosopyrrolidine | 1-nitrosopyrrolidine
    2-ethoxy-2-methylbutane | 2-ethyl-2-ethoxypropane
    2-benzylnaphthalene | 2-(phenylmethyl)naphthalene
    N-phenylacetamide | acetamidobenzene
    lactic acid | L-lactic acid | 2-hydroxypropanoic acid
    2,5-dichlorostyrene | Benzene, 1,4-dichloro-2-ethenyl-
    1,7-diaminoheptane | 1,7-heptanediamine
"""


@pytest.mark.parametrize("row", SYNONYMS.strip().splitlines(), ids=lambda row: row.split()[0])
def test_the_names_of_one_substance_give_one_set_of_fragments(row):
    first, *others = row.strip().split(" | ")
    for name in others:
        assert set(find_fragments(name)) == set(find_fragments(first)), name


@cases("""
    methylsulfanylbenzene -> Sulfide 11; Phenyl 12; Methyl 12
    4-(methylsulfanyl)phenol -> Phenol 11; Methylthio 12
    4-sulfanylphenol -> Phenol 11; Mercapto 12
    trichlorohexylsilane -> Silane 11; Chloro 12; Hexyl 12
    HIPS -> Styrene (2); Butadiene (2)
    poly(bisphenol A carbonate) -> Bisphenol A (2); Carbonate (2); Condensation polymers
    PEDOT:PSS -> Thiophene (1); 3,4-Ethylenedioxy (side); Styrene (1); Sulfo (side); Polymer blends
    PE/PS -> Ethylene (1); Styrene (1); Polymer blends
    PE/PS copolymer -> Ethylene (2); Styrene (2)
    PP-g-MA -> Propene (2); Maleic anhydride (2)
    chitosan-g-PEG -> Oxyethylene (2); Chitosan; Copolymer
    sodium alginate -> Alginic acid; Sodium salt (side)
    poly[(styrene)x-r-(isoprene)y] -> Styrene (2); Isoprene (2)
    PEGDA -> Oxyethylene (1); Acrylate (end)
    HO-PS-NH2 -> Styrene (1); Amino (end); Hydroxy (end)
    poly(1H,1H-perfluorooctyl acrylate) -> Acrylate (1); 1H,1H-Perfluorooctyl ester (side)
""")
def test_fragments(name, terms):
    assert read(name) == terms


def test_an_abbreviation_beside_a_polyesters_unit_is_an_ester():
    assert "Adipate (3)" in read("poly(HB-co-BA)")
    assert "Butyl ester (side)" in read("poly(St-co-BA)")


@pytest.mark.parametrize(
    "name",
    [
        *("PEO/LiClO4", "PVA-CA", "PEG-MA", "P(MMA-co-LA)", "PS2", "PI", "nylon 99999"),
        *("pentachloromethane", "7-chloropropane", "alpha-bromo-o-cresol", "5-nonylamine"),
        "P(EMA-b-PEMA)",
        "N-phenylthioacetamide",
        "deca(deca(deca(deca(phenyl)phenyl)phenyl)phenyl)benzene",
    ],
)
def test_a_doubtful_or_impossible_name_is_refused(name):
    with pytest.raises(Refusal, match="not recognised"):
        find_fragments(name)


def test_the_salt_of_an_ester_with_a_sulfo_group_stays_an_ester():
    assert read("poly(3-sulfopropyl acrylate) sodium salt") == (
        "Acrylate (1); 3-Sulfopropyl ester (side); Sodium salt (side)"
    )
