import pytest

from catalog.documents.models import Assignment, Document, InvalidTerm
from tests.builders import make_term, run, shared_file

pytestmark = pytest.mark.django_db


@pytest.fixture(params=["TY  - JOUR\nTI  - A\nKW  - {}\nER  -", 'Title,Keywords\nA,"{}"'])
def index(request, tmp_path):
    def index(heading):
        for label in ("Kidney Diseases", "HIV", "HIV/AIDS", "Input", "Input/output"):
            make_term(label)
        (file := tmp_path / "records").write_text(request.param.format(heading))
        run("import_documents", file)
        valid = Assignment.objects.values_list("term__label", "role", "major")
        return sorted(valid), sorted(InvalidTerm.objects.values_list("typed", "role"))

    return index


@pytest.mark.parametrize(
    "heading",
    ["*Kidney Diseases/diagnosis/therapy", "*Kidney Diseases/di, th [Diagnosis, Therapy]"],
)
def test_a_heading_is_one_major_term_in_two_roles(index, heading):
    assert index(heading)[0] == [("Kidney Diseases", r, True) for r in ("diagnosis", "therapy")]


def test_a_label_may_hold_a_slash(index):
    valid, _ = index("Input/output; HIV/AIDS/*therapy")
    assert valid == [("HIV/AIDS", "therapy", True), ("Input/output", "", False)]


def test_unknown_words_are_divided_only_at_a_known_role(index):
    assert index("cost/benefit; HIV/HCV; Asthma/therapy") == (
        [],
        [("Asthma", "therapy"), ("HIV/HCV", ""), ("cost/benefit", "")],
    )


@pytest.mark.parametrize(
    ("name", "count", "author"),
    [
        ("ris/webofscience.ris", 10, "Sampson, SD"),
        ("bibtex/wos.bib", 26, "Zhang, Nan"),
        ("medline/biopython-pubmed_result2.txt", 4, "Casbon, James A"),
        ("marc/pymarc-marc.mrc", 20, "Hunt, Andrew"),
    ],
)
def test_a_real_file_loads_once(name, count, author):
    for _ in range(2):
        run("import_documents", shared_file(f"data/records/{name}"))
    assert Document.objects.count() == count
    assert Document.objects.earliest("pk").authors.first().name == author
