from tests.builders import make_document


def test_saving_a_duplicate_warns_and_keeps_it(call, indexer):
    report = {"title": "Swelling of seals", "authors": ["Ash, P."], "year": 1999}
    make_document(**report)
    saved = call(indexer, "POST /documents", report).json()
    assert "Document 2 may be a duplicate of document 1" in saved["warnings"][0]
    assert call(indexer, "PATCH /documents/2", {"title": "Creep of belts"}).json()["warnings"] == []
