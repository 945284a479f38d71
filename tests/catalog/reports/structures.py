from catalog.documents.compounds.editing import set_compounds
from catalog.formats.documents.record import CompoundRecord
from indexer.sample.contents import DATA_DIR
from tests.builders import make_document, run


def load_structures():
    """The 30 entries of Allen 1979."""
    run("import_documents", DATA_DIR / "structures.jsonl")


def make_compound(accession=None, year=None, **fields):
    document = make_document(accession=accession, year=year)
    set_compounds({document.pk: [CompoundRecord(**fields)]})
