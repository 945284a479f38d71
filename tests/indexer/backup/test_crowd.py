import json
import multiprocessing

import pytest
from django.db import connections

from catalog.documents.importing import writing
from catalog.documents.models import Document
from tests.builders import run
from tests.indexer.backup import crowd

pytestmark = pytest.mark.slow

RECORDS = 600


def test_twenty_indexers_lose_no_save_during_an_import(live_server, library, file, monkeypatch):
    monkeypatch.setattr(writing, "DOCUMENTS_PER_TRANSACTION", RECORDS // 3)
    records = ({"title": f"Imported {n}", "terms": [{"term": "Seals"}]} for n in range(RECORDS))
    file.write_text("\n".join(map(json.dumps, records)))
    sessions = crowd.sessions(20)
    connections.close_all()
    importer = multiprocessing.get_context("fork").Process(
        target=run, args=["import_documents", file]
    )
    importer.start()
    saved = crowd.work(live_server.url, sessions, "Seals", goes_on=lambda saves: saves < 2)
    importer.join(120)

    assert importer.exitcode == 0
    typed = Document.objects.filter(title__startswith="Typed")
    assert sorted(typed.values_list("title", flat=True)) == sorted(saved)
    assert run("search", "Seals", "--count")[0] == f"{1 + RECORDS + len(saved)}\n"
    run("verify")
