"""Substructure search over 25,000 compounds, beside matching each in turn."""

import csv
import json
from itertools import islice
from pathlib import Path

import rdkit
from rdkit import Chem, RDLogger

from catalog.search.query import compound_finders
from tests.benchmarks.figures import Figure, manage, seconds

COMPOUNDS = 25_000
# Ring systems and groups that a chemist asks for, common and rare.
PATTERNS = (
    *("c1ccncc1", "c1ccc2ccccc2c1", "c1ccc2[nH]ccc2c1", "S(=O)(=O)N", "C(F)(F)F"),
    *("C1COCCN1", "c1ccsc1", "c1ccccc1[N+](=O)[O-]", "C#N", "O=C1CN=Cc2ccccc2N1"),
)


def list_smiles():
    """RDKit's own samples of the NCI and WEHI collections, and then their hydrochlorides."""
    data = Path(rdkit.__file__).parent / "Data"
    smiles = [line.split()[0] for line in (data / "NCI/first_5K.smi").read_text().splitlines()]
    with (data / "Pains/test_data/wehi_mols.csv").open() as file:
        smiles += [row[0] for row in csv.reader(file)]
    smiles += [f"{text}.Cl" for text in smiles]
    return list(islice(filter(Chem.MolFromSmiles, smiles), COMPOUNDS))


def measure(folder):
    RDLogger.DisableLog("rdApp.*")
    smiles = list_smiles()
    with (folder / "compounds.jsonl").open("w") as file:
        for number, text in enumerate(smiles):
            record = {"accession": str(number), "title": f"Invented {number}"}
            print(json.dumps(record | {"compounds": [{"smiles": text}]}), file=file)
    manage("import_documents", folder / "compounds.jsonl")

    molecules = []
    parsing = seconds(lambda: molecules.extend(map(Chem.MolFromSmiles, smiles)))

    def match_each(patterns):
        queries = map(Chem.MolFromSmiles, patterns)
        return [sum(each.HasSubstructMatch(query) for each in molecules) for query in queries]

    def search(patterns):
        return [len(compound_finders.find_by_substructure(pattern)) for pattern in patterns]

    first = seconds(lambda: search(PATTERNS[:1]))
    plain = parsing + seconds(lambda: match_each(PATTERNS[:1]))
    yield Figure(
        f"The first substructure search of {len(smiles):,} compounds, times faster",
        f"{first:.2f} s",
        f"{plain:.2f} s to read and match each",
        plain / first,
        at_least=5,
    )
    for name, patterns, target in (("Ten more", PATTERNS, 5), ("Benzene", ["c1ccccc1"], None)):
        assert search(patterns) == match_each(patterns)
        ours = seconds(lambda patterns=patterns: search(patterns), runs=3)
        theirs = seconds(lambda patterns=patterns: match_each(patterns), runs=3)
        baseline = f"{theirs:.2f} s to match each, already read"
        yield Figure(
            f"{name}, times faster", f"{ours:.2f} s", baseline, theirs / ours, None, target
        )
