import pytest

from catalog.documents.duplicates.comparison import compare_records
from catalog.formats.documents.record import DocumentRecord

TITLE = "Swelling of nitrile rubber seals in methyl alcohol"
REPORT = {"title": TITLE, "authors": ["Ash, Peter"], "year": 1999}
ARTICLE = REPORT | {"journal": "Journal of Seals", "volume": "3", "issue": "2", "pages": "10-19"}
ABSTRACT = ARTICLE | {"pages": "S10"}


def judge(one, other):
    verdicts = set()
    for pair in ((one, other), (other, one)):
        verdict = compare_records(*(DocumentRecord(**values) for values in pair))
        verdicts.add(verdict and verdict.is_sure)
    [is_sure] = verdicts
    return {True: "sure", False: "doubtful", None: "different"}[is_sure]


@pytest.mark.parametrize(
    ("base", "change", "expected"),
    [
        (ARTICLE, {"title": f"[{TITLE}]. [Review] [23 refs] [German]"}, "sure"),
        (ARTICLE, {"title": f"{TITLE}: a study", "journal": "J. Seals"}, "sure"),
        (ARTICLE, {"pages": "", "issue": ""}, "sure"),
        (ARTICLE, {"authors": ["Ash PJ Jr"], "pages": "10"}, "sure"),
        (ARTICLE, {"year": 2000}, "sure"),
        (ARTICLE, {"issue": "3"}, "doubtful"),
        (ARTICLE, {"volume": "4"}, "doubtful"),
        (ARTICLE, {"title": f"{TITLE}. Part II"}, "doubtful"),
        (ARTICLE, {"title": f"{TITLE} - Reply"}, "doubtful"),
        (ARTICLE, {"title": ""}, "doubtful"),
        (ARTICLE, {"journal": "", "volume": "", "issue": "", "pages": ""}, "doubtful"),
        (ABSTRACT, {"title": TITLE.replace("Swelling", "Sweling")}, "sure"),
        (ABSTRACT, {"title": TITLE.replace("methyl", "ethyl")}, "doubtful"),
        (REPORT | {"report_number": "R-1"}, {"report_number": "R-2"}, "different"),
        (REPORT | {"edition": "2nd ed."}, {"edition": "3"}, "different"),
        (REPORT | {"month": 1}, {"month": 2}, "doubtful"),
        (REPORT | {"project": "Seals"}, {"project": "Belts"}, "doubtful"),
        (REPORT | {"extra": {"Patent": "US 1"}}, {"extra": {"Patent": "US 2"}}, "doubtful"),
        (REPORT | {"extra": {"ID": "1"}}, {"extra": {"ID": "2"}}, "sure"),
        (ARTICLE | {"doi": "10.1/a"}, {"year": 2001, "pages": ""}, "sure"),
        (REPORT | {"doi": "10.1/a"}, {"doi": "10.1/a. [doi]"}, "sure"),
        (REPORT | {"doi": "10.1/a"}, {"title": "Preface"}, "doubtful"),
        (REPORT | {"doi": "10.1/a"}, {"title": "Preface", "authors": ["Elm, R."]}, "different"),
    ],
)
def test_what_differs_is_weighed(base, change, expected):
    assert judge(base, base | change) == expected
