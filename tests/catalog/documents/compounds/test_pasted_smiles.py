"""A SMILES that is pasted into the search box finds its compound."""

import json
from io import StringIO

import pytest
from django.core.management import call_command

from catalog.chemistry.identifiers import is_likely_smiles

SMILES = (
    *("CCO", "Nc1ccncc1", "C1CCCCC1", "CC#N", "CC(=O)O", "C/C=C/C", "c1cc[nH]c1"),
    *("C[C@H](N)C(=O)O", "[Na+].CC(=O)[O-]", "O=[N+]([O-])c1ccccc1", "OC(=O)c1ccccc1O"),
    *("CN1C(=O)CN=C(c2ccccc2)c2cc(Cl)ccc21", "Cc1ccccc1.Cl", "CC(C)(C)[Si]", "CC(=O)[O-]"),
)


def test_each_smiles_finds_its_own_document(db, tmp_path):
    lines = []
    for number, smiles in enumerate(SMILES):
        record = {"accession": f"S-{number}", "title": f"Invented {number}"}
        lines.append(json.dumps(record | {"compounds": [{"smiles": smiles}]}))
    path = tmp_path / "compounds.jsonl"
    path.write_text("\n".join(lines))
    call_command("import_documents", path, stdout=StringIO(), stderr=StringIO())

    found = {}
    for smiles in SMILES:
        output = StringIO()
        call_command("search", smiles, ranked=True, stdout=output, stderr=StringIO())
        found[smiles] = output.getvalue().split()
    assert found == {smiles: [f"S-{number}"] for number, smiles in enumerate(SMILES)}


@pytest.mark.parametrize(
    "text", ["cocoon", "SCC", "CO2", "N2O2", "C(CN)4", "CCl4", "C2Cl2", "CC*", "CCS[tiab]"]
)
def test_a_word_or_a_formula_is_no_smiles(text):
    assert not is_likely_smiles(text)
