import json
import sys
from importlib import import_module
from pathlib import Path
from xml.etree import ElementTree

import pytest
from django.apps import apps
from django.core.management import CommandError
from django.urls import reverse
from rdkit import Chem

from catalog.chemistry.structures import molfiles, names, toolkit
from catalog.documents.compounds.structures import draw_compound
from catalog.documents.models import Compound, Document
from indexer.api.document_editing import apply_change
from indexer.api.errors import InvalidInput
from indexer.api.schemas.documents import DocumentChange
from indexer.verify.version import rebuild_if_outdated
from tests.builders import make_user, run

FILES = Path(__file__).with_name("files")
ETHANOL = "LFQSCWFLJHTTHZ-UHFFFAOYSA-N"
AMINOPYRIDINE = "NUKYPUAOHBNCPY-UHFFFAOYSA-N"


@pytest.fixture
def without_rdkit(monkeypatch):
    monkeypatch.setitem(sys.modules, "rdkit", None)
    return monkeypatch


@pytest.fixture(params=["with", "without"])
def has_rdkit(request):
    if request.param == "without":
        request.getfixturevalue("without_rdkit")
    return request.param == "with"


@pytest.fixture
def indexer(db, client):
    client.force_login(make_user("ida", "Indexers"))
    return client


def titles(query):
    accessions = run("search", query)[0].split()
    return sorted(Document.objects.filter(accession__in=accessions).values_list("title", flat=True))


def found(query):
    return run("search", query)[0].split()


def export():
    return [
        json.loads(line) for line in run("export_documents", "--format", "jsonl")[0].splitlines()
    ]


def test_a_sheet_and_an_sdf_are_found_by_their_identifiers(db, has_rdkit):
    summary = run("import_documents", FILES / "compounds.csv", FILES / "one.sdf")[1]
    assert "64-17-6 has a wrong check digit" in summary
    assert "not actinium" in summary
    assert Document.objects.count() == 11
    assert titles("cas:504-24-5") == ["4-aminopyridine", "pyridin-4-amine"]
    assert titles(f"inchikey:{AMINOPYRIDINE}") == ["pyridin-4-amine"]
    assert titles("inchikey:AAOVKJBEBIDNHE") == ["Diazepam"]
    assert titles(f"inchikey:{ETHANOL}") == ["ethanol"] * has_rdkit
    assert titles("formula:EtOH") == titles("smiles:CCO") == ["ethanol"]
    assert titles("element:Mg") == ["Olivine"]
    assert titles("element:Ac OR element:I") == []
    with pytest.raises(CommandError, match="check digit"):
        found("cas:504-24-6")
    diazepam = export()[0]["compounds"][0]
    assert (diazepam["cas"], diazepam["smiles"][:5]) == ("439-14-5", "CN1C(")
    assert "(Mg,Fe)2SiO4" in run("report", "formula", "--format", "jsonl")[0]
    assert "Sr in La1-xSrxMnO3" in run("report", "permuted-formula", "--format", "text")[0]
    run("import_documents", FILES / "compounds.csv", FILES / "one.sdf")
    assert Document.objects.count() == 11
    run("verify")


def test_isomers_with_no_names_stay_apart_and_a_bad_molecule_is_named(db, tmp_path, has_rdkit):
    blocks = [Chem.MolToMolBlock(Chem.MolFromSmiles(smiles)) for smiles in ("CCO", "COC")]
    text = f"{blocks[0]}> <CAS_RN>\n64-17-5\n\n> <Supplier>\nA\n\n$$$$\n{blocks[1]}$$$$\n"
    path = tmp_path / "two.sdf"
    path.write_text(text + blocks[0][:90], newline="\r\n")
    with pytest.raises(CommandError, match="cut short"):
        run("import_documents", path)
    run("import_documents", path, "--skip-bad")
    first, second = export()
    assert (first["compounds"][0]["cas"], first["extra"]["Supplier"]) == ("64-17-5", "A")
    assert second["compounds"][0]["smiles"] == "COC"
    assert ("Molfile" in first["extra"]) is not has_rdkit


@pytest.mark.parametrize("v3000", [False, True])
@pytest.mark.parametrize(
    "smiles",
    [
        "CN1C(=O)CN=C(c2ccccc2)c2cc(Cl)ccc21",
        "C12C3C4C1C5C2C3C45",
        "[NH4+].[NH4+].[O-]S(=O)(=O)[O-]",
        "[2H]C([13CH3])(C#N)[N+](=O)[O-]",
        "C[CH2].[Na+].[BH4-]",
    ],
)
def test_a_molfile_is_read_without_rdkit_as_it_is_with_it(smiles, v3000):
    block = Chem.MolToMolBlock(Chem.MolFromSmiles(smiles), forceV3000=v3000)
    atoms = molfiles.read_atoms(block.splitlines()[3:])
    assert Chem.CanonSmiles(molfiles.write_smiles(atoms)) == Chem.CanonSmiles(smiles)
    assert molfiles.write_formula(atoms) == toolkit.read_structure(smiles).formula


def test_a_structure_gives_the_formula_and_a_difference_is_told(load):
    summary = load(
        {
            "1": [{"name": "alcohol", "smiles": "OCC"}],
            "2": [{"name": "ether", "smiles": "COC", "formula": "C6H6", "inchikey": ETHANOL}],
            "3": [{"name": "slip", "smiles": "C(C)(C)(C)(C)C"}],
        }
    )
    assert "“C6H6” differs from the structure’s, C2 H6 O" in summary
    assert f"InChIKey {ETHANOL} differs" in summary
    assert "no possible molecule" in summary
    assert found("formula:C2H6O") == ["1"]
    assert export()[0]["compounds"][0]["inchikey"] == ETHANOL
    assert "C2 H6 O" in run("report", "formula", "--format", "jsonl")[0]


def test_substructures_are_found_and_follow_changes(load):
    smiles = {"1": "Oc1ccccc1", "2": "COc1ccccc1", "3": "C1CCCCC1O", "4": "Nc1ccncc1"}
    load({number: [{"name": number, "smiles": text}] for number, text in smiles.items()})
    assert found('substructure:"C1=CC=CC=C1"') == ["1", "2"]
    assert found('substructure:"c[OH]"') == found('substructure:"[H]Oc1ccccc1"') == ["1"]
    assert found('substructure:"[#6][OX2H]"') == ["1", "3"]
    load({"4": [{"name": "4", "smiles": "Nc1ccccc1"}]}, "--update")
    assert found("substructure:c1ccccc1") == ["1", "2", "4"]
    load({"5": [{"name": "1-methylpyrrole", "smiles": "Cn1cccc1"}]})
    assert found('substructure:"c1cc[nH]c1"') == ["5"]
    with pytest.raises(CommandError, match="neither a SMILES"):
        found("substructure:benzene")


def test_one_inchikey_is_one_compound_whatever_its_names(load):
    load(
        {
            "1": [{"name": "fampridine", "inchikey": AMINOPYRIDINE}, {"smiles": "CCO"}],
            "2": [{"name": "pyridin-4-amine", "smiles": "c1cc(N)ccn1"}],
            "3": [{"name": "ethanol", "smiles": "CCO"}],
        }
    )
    assert found("name:fampridine") == ["1", "2"]
    Document.objects.filter(accession="1").update(restricted=True)
    assert found("name:fampridine") == ["1"]


def test_an_update_without_identifiers_keeps_them(load):
    load({"1": [{"name": "ethanol", "cas": "64-17-5", "smiles": "CCO"}]})
    load({"1": [{"name": "ethanol", "formula": "EtOH"}]}, "--update")
    assert found("cas:64-17-5 AND smiles:CCO") == ["1"]


def test_pages_say_what_to_install_and_migrate_catches_up(without_rdkit, load, indexer):
    load({"1": [{"name": "alcohol", "smiles": "CCO"}]})
    page = Document.objects.get().get_absolute_url()
    assert "dualdex[structures]" in indexer.get(page).text
    assert draw_compound(Compound.objects.get()) == ""
    with pytest.raises(CommandError, match=r"dualdex\[structures\]"):
        found("substructure:CO")
    without_rdkit.undo()
    assert found("substructure:CO") == ["1"]
    rebuild_if_outdated()
    assert found(f"inchikey:{ETHANOL}") == ["1"]
    run("verify")


def test_a_drawing_is_shown_to_those_who_may_see_its_document(load, indexer):
    load({"1": [{"name": "alcohol", "smiles": "CCO"}]})
    document = Document.objects.get()
    address = reverse("documents:structure", args=[document.pk, 0])
    assert address in indexer.get(document.get_absolute_url()).text
    assert address in indexer.get(reverse("search:results"), {"q": "name:alcohol"}).text
    drawing = indexer.get(address)
    assert ElementTree.fromstring(drawing.content).tag.endswith("svg")
    assert "style=" not in drawing.text
    Document.objects.update(restricted=True)
    indexer.force_login(make_user("rita", "Readers"))
    assert indexer.get(address).status_code == 404


def post_compound(client, route, **values):
    data = {f"compound-1-{name}": value for name, value in values.items()}
    return client.post(reverse(f"documents:{route}"), data | {"compound": "1"}).text


def test_the_form_tells_doubts_and_differences(indexer):
    page = post_compound(indexer, "read_compound", formula="TsCl", cas="64-17-6", smiles="CCO")
    assert "not tennessine" in page
    assert "wrong check digit" in page
    assert "differs from the structure" in page


@pytest.mark.skipif(not names.is_installed(), reason="OPSIN needs Java")
def test_a_structure_is_offered_only_if_the_formula_agrees(indexer):
    offer = post_compound(indexer, "offer_structure", name="pyridin-4-amine", formula="C5H6N2")
    smiles = offer.partition('data-smiles="')[2].partition('"')[0]
    assert toolkit.read_structure(smiles).inchikey == AMINOPYRIDINE
    offer = post_compound(indexer, "offer_structure", name="pyridin-4-amine", formula="C6H7N")
    assert not offer.strip()


def test_an_upgrade_fills_identifiers_from_the_notes_of_earlier_imports(load):
    load({"1": [{"name": "ethanol"}], "2": [{"name": "ethanol"}, {"name": "water"}]})
    Document.objects.update(extra={"CAS No.": "64-17-5", "SMILES": "CCO", "InChIKey": "n/a"})
    migration = import_module("catalog.documents.migrations.0013_fill_compound_identifiers")
    migration.fill_identifiers(apps, None)
    stored = Compound.objects.order_by("pk").values_list("cas", "smiles", "inchikey")
    assert list(stored) == [("64-17-5", "CCO", ""), ("", "", ""), ("", "", "")]


def test_the_api_takes_identifiers_and_refuses_a_wrong_check_digit(db):
    indexer = make_user("ida", "Indexers")
    with pytest.raises(InvalidInput):
        apply_change(Document(), DocumentChange(title="A", compounds=[{"cas": "64-17-6"}]), indexer)
    apply_change(Document(), DocumentChange(title="A", compounds=[{"cas": "64175"}]), indexer)
    assert titles("cas:64-17-5") == ["A"]
