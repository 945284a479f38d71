import json

import pytest

from tests.builders import run


@pytest.fixture
def load(db, tmp_path):
    """Imports one document for each accession number, with the compounds given for it."""

    def load_compounds(compounds, *options):
        records = (
            {"accession": number, "title": f"Study {number}", "compounds": own}
            for number, own in compounds.items()
        )
        path = tmp_path / "compounds.jsonl"
        path.write_text("\n".join(map(json.dumps, records)))
        return run("import_documents", path, *options)[1]

    return load_compounds
