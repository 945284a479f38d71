import pytest
from django.core.management import call_command

from catalog.documents.models import Document

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("sheet", "documents"),
    [
        ("name,formula\nXylol,C8H10\nXylol,C8H8", 2),
        ("name,formula\nXylol,C8H10\nXylol,C6H4(CH3)2", 1),
        ("id,name,formula\n1,Xylol,C8H10\n2,Xylol,C8H10", 2),
        ("doi,title,compound\n10.1/a,Two rings,Benzene\n10.1/a,Two rings,Pyridine", 2),
    ],
)
def test_different_compounds_stay_apart_and_load_only_once(tmp_path, sheet, documents):
    path = tmp_path / "compounds.csv"
    path.write_text(sheet)
    for _ in range(2):
        call_command("import_documents", str(path))
        assert Document.objects.count() == documents
