"""MeSH with articles indexed by the US National Library of Medicine."""

import json

import pytest

from catalog.documents.models import Document
from catalog.thesaurus.models import Relation, Term
from tests.builders import run, shared_file

pytestmark = pytest.mark.slow


def test_medline_articles_post_through_the_mesh_tree(db):
    run("import_thesaurus", shared_file("data/thesauri/mesh-mtrees2021.bin"))
    assert (Term.objects.count(), Relation.objects.count()) == (29_915, 40_659)

    run("import_documents", shared_file("data/corpus/medline-cohen2006-ProtonPumpInhibitors.csv"))
    assert Document.objects.count() == 1333
    invalid = run("report", "invalid-terms", "--format", "jsonl")[0].splitlines()
    assert [json.loads(line)["term"] for line in invalid[:2]] == ["Male", "Female"]

    counts = {
        'term:"Peptic Ulcer"': 732,
        'only:"Peptic Ulcer"': 253,
        'term:"Stomatognathic Diseases"': 3,
        'term:"Inorganic Chemicals"': 99,
        'term:"Gastrointestinal Diseases" AND term:"Benzimidazoles"': 773,
    }
    assert {query: int(run("search", query, "--count")[0]) for query in counts} == counts
