import pytest

from catalog.documents import attachments
from catalog.documents.files.reading import read_file
from catalog.documents.models import Attachment
from catalog.thesaurus.editing.derived import after_vocabulary_change
from tests.builders import make_document, make_term, make_user

KEY = "a" * 32


@pytest.fixture
def library(transactional_db):
    """A small invented one. Returns its document."""
    seals = make_term("Seals", make_term("Closures"), synonyms=["Gaskets"])
    after_vocabulary_change([seals.vocabulary_id])
    document = make_document(
        (seals, "A", "1"),
        title="Étanchéité\nof seals\u2028",
        authors=["One, A."],
        extra={"z": [1.5, None], "a": "α"},
        attachment=KEY,
        attachment_name="seals.pdf",
    )
    document.circulation.add(make_user("circulated"))
    attachments.get_path(KEY).parent.mkdir(parents=True)
    attachments.get_path(KEY).write_bytes(b"%PDF invented")
    read_file(Attachment.objects.get(), with_ocr=False)
    return document


@pytest.fixture
def file(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out" / "library.backup"
