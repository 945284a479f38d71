from tests.builders import make_document


def test_saving_a_duplicate_warns_and_keeps_it(call, indexer):
    report = {"title": "Swelling of seals", "authors": ["Ash, P."], "year": 1999}
    make_document(**report)
    saved = call(indexer, "POST /documents", report).json()
    assert "Document 2 may be a duplicate of document 1" in saved["warnings"][0]
    assert call(indexer, "PATCH /documents/2", {"title": "Creep of belts"}).json()["warnings"] == []


def test_an_accession_number_may_end_as_the_address_of_files_does(call, indexer):
    make_document(accession="Box 3/files", title="Letters")
    assert call(indexer, "GET /documents/Box 3/files").json()["title"] == "Letters"
    assert call(indexer, "PATCH /documents/Box 3/files", {"year": 1999}).json()["year"] == 1999
    assert call(indexer, "GET /documents/Box 3/files/files").status_code == 200
