import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.chemistry.polymers import BUILT_IN, LIST_NAMES, find_fragments
from catalog.errors import Refusal


def read(name, lists=BUILT_IN):
    return "; ".join(f"{one.term} {one.role}".strip() for one in find_fragments(name, lists))


def cases(table):
    rows = [line.strip().split(" -> ") for line in table.strip().splitlines()]
    return pytest.mark.parametrize(("name", "terms"), rows, ids=[row[0] for row in rows])


@cases("""
    styrene -> Styrene (0)
    Polytetrafluoroethylene -> Tetrafluoroethylene (1)
    Polyethylene-co-propylene -> Ethylene (2); Propene (2)
    Polystyrene-co-butadiene -> Styrene (2); Butadiene (2)
    Acrylonitrile-Butadiene-Styrene Terpolymer -> Acrylonitrile (3); Butadiene (3); Styrene (3)
    Polymethylmethacrylate -> Methacrylate (1); Methyl ester (side)
    Poly(ethylene terephthalate) -> Ethylene glycol (2); Terephthalate (2); Condensation polymers
    PETP -> Ethylene glycol (2); Terephthalate (2); Condensation polymers
    SBR -> Styrene (2); Butadiene (2); Synthetic rubber
    Propene, 1-chloro, 2-Phenyl -> Propene (0); 1-Chloro (s); 2-Phenyl (s)
    Polypropylene, 1-chloro, 2-Phenyl -> Propene (1); 1-Chloro (side); 2-Phenyl (side)
    poly(methyl vinyl ether) -> Methyl vinyl ether (1)
    Cinnamic acid (0) -> Acrylic acid (0); 3-Phenyl (s)
    Adipic acid ester (2) -> Adipate (2)
    Butylene (1) -> Butene (1)
    1,5-Hexanediol (2) -> 1,5-Pentanediol (2); Methyl (side)
    1,2-Propanediol (3) -> Ethylene glycol (3); Methyl (side)
    1,2-Butanediol (2) -> Ethylene glycol (2); Ethyl (side)
    1,3-Butanediol (4) -> 1,3-Propanediol (4); 3-Methyl (side)
    Lactic acid (1) -> Glycollic acid ester (1); 2-Methyl (side)
    Butyric acid, 3-hydroxy ester (1) -> Hydracrylic acid ester (1); 3-Methyl (side)
    2-Hydroxybutyric acid ester (1) -> Glycollic acid ester (1); 2-Ethyl (side)
    Propane, 1,3-diol polymers -> Trimethylene oxide (1)
    Ethane, 1,2-epoxy polymers -> Oxyethylene (1)
    Polyformaldehyde -> Oxymethylene (1)
""")
def test_the_papers_examples(name, terms):
    assert read(name) == terms


@pytest.mark.parametrize(
    "name",
    [
        "poly(butylene terephthalate-co-butylene adipate)",
        "poly(tetramethylene terephthalate-co-adipate)",
        "copolyester of 1,4-butanediol, terephthalic acid and adipic acid",
    ],
)
def test_a_copolyester_counts_species_and_is_called_a_copolymer(name):
    assert read(name) == (
        "1,4-Butanediol (3); Terephthalate (3); Adipate (3); Copolymer; Condensation polymers"
    )


@pytest.mark.parametrize(
    "name",
    [
        *(f"poly(styrene-{joint}-isoprene)" for joint in ("co", "b", "alt", "stat", "graft")),
        "polystyrene-block-polyisoprene-block-polystyrene",
        "styrene/isoprene copolymer",
        "Styrene–isoprene diblock copolymers",
        "copolymer of styrene and isoprene",
        "Benzene, ethenyl-, polymer with 2-methyl-1,3-butadiene",
        "styrene isoprene",
        "PS-b-polyisoprene",
        "SIS",
    ],
)
def test_spellings_of_one_copolymer_agree(name):
    assert read(name) == "Styrene (2); Isoprene (2)"


@cases("""
    isotactic polypropylene -> Propene (1)
    poly(vinyl chloride) (PVC) -> Vinyl chloride (1)
    pvc -> Vinyl chloride (1)
    nylon 6,10 -> Hexamethylenediamine (2); Sebacate (2); Condensation polymers
    nylon 11 -> 11-Aminoundecanoic acid (1)
    poly(α-methylstyrene) -> Styrene (1); alpha-Methyl (side)
    poly(m-ethylstyrene) -> Styrene (1); 3-Ethyl (side)
    poly(4-chloromethylstyrene) -> Styrene (1); 4-Chloromethyl (side)
    poly(N,N-diethylacrylamide) -> Acrylamide (1); N-Ethyl (side)
    poly(hydroxyethyl acrylate) -> Acrylate (1); 2-Hydroxyethyl ester (side)
    sodium polyacrylate -> Acrylic acid (1); Sodium salt (side)
    P(MMA-co-BMA) -> Methacrylate (2); Methyl ester (side); Butyl ester (side)
    poly(ethylene-co-maleic anhydride) -> Ethylene (2); Maleic anhydride (2)
    poly(ethylene glycol) -> Oxyethylene (1)
    phenol-formaldehyde resin -> Phenol (2); Formaldehyde (2); Condensation polymers
""")
def test_todays_names(name, terms):
    assert read(name) == terms


@cases("""
    acetic acid -> Acetic acid 10
    p-aminophenylacetic acid -> Acetic acid 11; Phenyl 12; Amino 23
    2-amino-2-(4-aminophenyl)acetic acid -> Acetic acid 11; Amino 12; Phenyl 12; Amino 23
    alpha-amino-p-aminophenylacetic acid -> Acetic acid 11; Amino 12; Phenyl 12; Amino 23
    4,4'-isopropylidenediphenol -> Phenol 11; Methylene 12; Methyl 23; Bis
    propylamine -> Amine P 11; Propyl 12
    ethylpropylamine -> Amine S 11; Ethyl 12; Propyl 12
    butyl methyl ketone -> Ketone 11; Butyl 12; Methyl 12
    4-ethyl-2-methyl pyridine -> Pyridine 11; Ethyl 12; Methyl 12
    N,N-diethylaminobenzaldehyde -> Benzaldehyde 11; Amino 12; N-Ethyl 23
    Benzene, 1-chloro-4-methyl- -> Toluene 11; Chloro 12
    alpha-chlorotoluene -> Benzene 11; Methyl 12; Chloro 23
    N,N,4-trimethylaniline -> Aniline 11; N-Methyl 12; Methyl 12
    4-hydroxyaniline -> Phenol 11; Amino 12
""")
def test_compounds_get_connectors(name, terms):
    assert read(name) == terms


def test_connectors_go_down_level_by_level():
    assert read("(4-acetamidophenyl)trimethylammonium chloride") == (
        "Ammonium salt 11; Phenyl 12; Methyl 12; Amino 23; N-Acetyl 34"
    )


@cases("""
    polyglot -> “glot” is no monomer
    poly(styrene-co-moonshine) -> “moonshine” is no monomer
    poly(styrene -> brackets
    PDMS-b-PI -> polyimide or polyisoprene
    styrene/butadiene -> blend
    poly(sebacic acid) -> condensed with
    poly(ethylene glycol) methacrylate -> no monomer
    polyethylene terephthalate glycol -> no monomer
    poly(ethyl vinyl acetate) -> no monomer
    polystyrene (PVC) -> not known to mean the same
    nylon 6/12 -> one nylon or a copolymer
    4-methyldiphenylamine -> locants or brackets
    4-chlorodiphenylmethane -> locants or brackets
    aminophenylacetic acid -> locants or brackets
    poly(styrene-co-ethylene-co-butene-co-isoprene-co-propene) -> 5 species
""")
def test_what_cannot_be_read_is_refused_with_the_reason(name, terms):
    with pytest.raises(Refusal, match=f"not recognised: .*{terms}"):
        find_fragments(name)


def test_every_abbreviation_is_of_something_that_is_read():
    for meanings in BUILT_IN.abbreviations.values():
        assert all(find_fragments(meaning) for meaning in meanings)


def test_a_curators_lines_join_the_grammar_and_leave_the_built_in_lists_alone():
    lists = BUILT_IN.extended(
        {"monomers": ["# Ours", "", "Limonene = dipentene"], "abbreviations": ["LIM = dipentene"]}
    )
    assert read("PLIM-b-poly(7-chlorolimonene)", lists) == "Limonene (2); 7-Chloro (side)"
    with pytest.raises(Refusal):
        find_fragments("polylimonene")


def test_abbreviations_in_a_circle_are_refused():
    lists = BUILT_IN.extended({"abbreviations": ["XA = poly(XB)", "XB = XA rubber"]})
    with pytest.raises(Refusal, match="not recognised"):
        find_fragments("XA", lists)


@pytest.mark.parametrize("line", ["= x", "A = ", "A = b = c", "A + B", "Styrene (1)", "a; b"])
def test_a_bad_line_is_refused(line):
    with pytest.raises(Refusal, match="The line"):
        BUILT_IN.extended({"monomers": [line]})


def test_an_unknown_list_is_refused():
    with pytest.raises(Refusal, match="No list"):
        BUILT_IN.extended({"colours": ["Red"]})


WORDS = sorted({word for name in LIST_NAMES for word in BUILT_IN.entries[name]})
GLUE = [
    *"()[]-/, 126'",
    *("poly", "poly(", "-co-", "-b-", " copolymer", " rubber", "nylon ", "P", "PS", "MMA", " (2)"),
    *("di", "bis", "N-", "2-", "1,4-", "methyl", "amino", "amine", "ene", "ate", "anediol", ", "),
]
PIECES = st.sampled_from(GLUE) | st.sampled_from(WORDS)


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.lists(PIECES, max_size=12).map("".join) | st.text(max_size=300))
def test_any_text_gives_terms_or_a_clear_refusal(name):
    try:
        found = find_fragments(name)
    except Refusal as refusal:
        assert re.search(r"is not recognised: \S", str(refusal))
    else:
        assert found
        assert len(set(found)) == len(found)
