"""Whether fragments agree with the structures that OPSIN and RDKit make of the same names.

The rules were written with the odd rows in view, so every fourth row is measured.
"""

import csv
import re
from collections import defaultdict

import pytest

from catalog.chemistry.polymers import find_fragments
from catalog.errors import Refusal
from tests.benchmarks.figures import Figure
from tests.builders import shared_file

LONGEST_NAME = 60
# A group as SMARTS, and the words in a term that say that the compound has it.
GROUPS = {
    "[SX2H]": r"mercapto",
    "[#6,Si][SX2;!R][#6,Si]": r"(?<!di)sulfide|(?<!di)thio(?!phen|urea)",
    "[SX4](=O)=O": r"sulfo(?!xide)|sulfate",
    "[F]": r"fluor(?!en[ey])",
    "[Cl;!-]": r"chlor",
    "[Br;!-]": r"brom",
    "[I;!-]": r"iod",
    "[N+](=O)[O-]": r"nitro(?!so)|nitrate",
    "C#N": r"(?<!iso)cyan|nitrile",
    "[CX3](=O)[OX2H]": r"(?<!sulfon)(?<!phosphon)ic acid(?! ester)|carboxy",
    "[Si]": r"sil",
}


def read_fragments(name):
    try:
        return frozenset(find_fragments(name))
    except Refusal:
        return None


def read_names():
    """Return the fragments of each name that is read, in the rows that have a synonym."""
    with shared_file("data/chem/compounds.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    fragments = {}
    for row in rows[3::4]:
        if not row["synonym"]:
            continue
        for name in (row["name"], row["synonym"]):
            if len(name) <= LONGEST_NAME and (found := read_fragments(name)):
                fragments[name] = found
    return fragments


def convert_names(names, folder):
    """Return the molecule of each name that OPSIN understands."""
    opsin = pytest.importorskip("py2opsin")
    chem = pytest.importorskip("rdkit.Chem")
    pytest.importorskip("rdkit.RDLogger").DisableLog("rdApp.*")
    all_smiles = opsin.py2opsin(names, tmp_fpath=str(folder / "names.txt"))
    molecules = {}
    for name, smiles in zip(names, all_smiles, strict=True):
        if smiles and (molecule := chem.MolFromSmiles(smiles)):
            molecules[name] = molecule
    return molecules


def group_synonyms(molecules):
    """Return the lists of two or more names that have one InChIKey."""
    chem = pytest.importorskip("rdkit.Chem")
    names_by_key = defaultdict(dict)
    for name, molecule in molecules.items():
        names_by_key[chem.MolToInchiKey(molecule)][name.lower()] = name
    return [list(names.values()) for key, names in names_by_key.items() if key and len(names) > 1]


def find_wrong_groups(molecules, fragments):
    """Return the names whose terms claim a group that is absent, or miss one that is there."""
    chem = pytest.importorskip("rdkit.Chem")
    wrong = set()
    for smarts, words in GROUPS.items():
        pattern = chem.MolFromSmarts(smarts)
        for name, molecule in molecules.items():
            terms = "; ".join(fragment.term for fragment in fragments[name]).lower()
            if "ammonium salt" in terms:  # Its anion has no fragment.
                continue
            if molecule.HasSubstructMatch(pattern) != bool(re.search(words, terms)):
                wrong.add(name)
    return wrong


def measure(folder):
    fragments = read_names()
    molecules = convert_names(list(fragments), folder)
    substances = group_synonyms(molecules)
    agreed = sum(len({fragments[name] for name in synonyms}) == 1 for synonyms in substances)
    yield Figure(
        "Substances whose names give one set of fragments",
        f"{agreed} of {len(substances)}",
        "",
        agreed / len(substances),
    )
    right = len(molecules) - len(find_wrong_groups(molecules, fragments))
    yield Figure(
        "Names whose fragments have the structure's groups",
        f"{right} of {len(molecules)}",
        "",
        right / len(molecules),
    )
