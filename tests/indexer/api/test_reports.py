import pytest

from catalog.reports import runs
from tests.builders import make_document, run

ROWS = {"format": "jsonl", "q": "Ketones"}


@pytest.fixture
def printed(terms):
    make_document((terms.acetone, "A", "1"))
    make_document(terms.seals)
    return run("report", "dual-dictionary", "--format", "jsonl", "--query", "Ketones")[0].encode()


def test_a_short_report_is_the_answer(call, reader, printed):
    assert call(reader, "POST /reports/dual-dictionary", ROWS).getvalue() == printed


def test_a_long_report_is_a_job(call, reader, printed, monkeypatch, settings):
    monkeypatch.setattr(runs, "MAX_FOREGROUND_DOCUMENTS", 0)
    started = call(reader, "POST /reports/dual-dictionary", ROWS)
    assert started.status_code == 202
    job = call(reader, f"GET /jobs/{started.json()['id']}").json()
    assert call(reader, f"GET {job['file_url'].partition('/api/v1')[2]}").getvalue() == printed
    settings.PUBLIC_CATALOGUE = True
    assert call(None, "POST /reports/dual-dictionary", ROWS).status_code == 401


def test_every_reports_listed_defaults_are_accepted(call, curator, printed):
    for report in call(curator, "GET /reports").json()["results"]:
        options = {each["name"]: each["default"] for each in report["options"]}
        answer = call(curator, f"POST /reports/{report['kind']}", ROWS | {"options": options})
        assert answer.status_code == 200 or answer.json()["error"] == "refused", report["kind"]


def test_a_bad_order_names_what_is_at_fault(call, reader, printed):
    def refusal(order):
        return call(reader, "POST /reports/dual-dictionary", order).json()

    assert refusal({"format": "docx"})["faults"][0]["field"] == "format"
    assert refusal({"options": {"colour": "red"}})["faults"][0]["field"] == "options.colour"
    assert refusal({"q": "Seals AND"})["error"] == "bad_query"


def test_the_subject_index_is_the_same_as_the_commands(call, reader, printed):
    expected = run("report", "subject-index", "--format", "jsonl", "--query", "Ketones")[0]
    assert "Acetone" in expected
    assert call(reader, "POST /reports/subject-index", ROWS).getvalue() == expected.encode()
