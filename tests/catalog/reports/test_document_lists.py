import pytest

from catalog.documents.models import Assignment
from tests.builders import make_document, make_term, run

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("order", "expected"),
    [("number", "123"), ("author", "321"), ("project", "231"), ("date", "321")],
)
def test_a_bibliography_has_four_orders_with_the_unknown_last(rows, order, expected):
    make_document()
    make_document(authors=["Ito, M.", "Arend, H."], project="P9", year=1970, month=5)
    make_document(authors=["van der Helm, D."], project="P10", year=1970, month=2)
    assert "".join(row["accession"] for row in rows("bibliography", "--order", order)) == expected
    assert run("report", "bibliography", "--order", order)[0].count("A report") == 3


def test_subject_codes_are_spelt_out_and_abstracts_are_optional():
    terms = make_term("Stereoisomerism", short_code="ST"), make_term("Reprints")
    cited = {"journal": "J. Chem. Soc.", "volume": "91", "pages": "209", "year": 1907}
    make_document(*terms, abstract="On silicon.", **cited)
    text = " ".join(run("report", "bibliography")[0].split())
    assert "J. Chem. Soc., 91, 209 (1907) Subjects: ST Stereoisomerism Reprints" in text
    assert "silicon" not in text
    other = run("report", "bibliography", "--abstracts", "--no-subjects")[0]
    assert "On silicon." in other and "Stereoisomerism" not in other


def test_validated_terms_show_links_roles_and_exchanges(rows, lines):
    make_document((make_term("Seals"), "B"), (make_term("Acetone"), "A", "1"))
    make_document(title="Not indexed")
    Assignment.objects.filter(link="B").update(typed="Sealants", major=True)
    assert [row["accession"] for row in rows("validated-terms")] == ["1"]
    assert lines("validated-terms")[-2:] == ["  A    1    Acetone", "  B         Seals* ← Sealants"]
