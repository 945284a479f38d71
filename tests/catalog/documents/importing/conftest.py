import json

import pytest

from tests.builders import run


@pytest.fixture
def load(tmp_path):
    def load_records(*records, flags=()):
        path = tmp_path / "new.jsonl"
        path.write_text("\n".join(map(json.dumps, records)))
        return run("import_documents", path, *flags)[1]

    return load_records
