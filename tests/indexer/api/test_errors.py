import subprocess
import sys

import pytest
from django.conf import settings


def test_a_bad_query_is_refused_with_its_place(call, reader, terms):
    refusal = call(reader, "GET /search?q=Seals AND term:Acetoen").json()
    assert (refusal["error"], refusal["place"]) == ("bad_query", {"start": 10, "end": 22})
    assert "Acetone" in refusal["did_you_mean"][0]


@pytest.mark.parametrize(
    ("line", "body", "status", "words"),
    [
        ("GET /nothing", None, 404, "no such operation"),
        ("PUT /documents/1", {}, 405, "PATCH"),
        ("GET /search", None, 400, "q: This is required"),
        ("GET /terms?page_size=0", None, 400, "page_size:"),
        ("GET /terms?vocabulary=none", None, 400, "no vocabulary"),
        (f"GET /terms/{10**30}", None, 404, "no such thing"),
        ("POST /documents", '{"title": ', 400, "line 1, column 11"),
        ("POST /documents", "[" * 5000, 400, "not JSON"),
        ("POST /documents", b"\xff\xfe\xfd", 400, "not JSON"),
        ("POST /documents", "[1]", 400, "JSON object"),
        ("POST /documents", {"title": "a\0"}, 400, "null character"),
        ("POST /documents", {"title": "\ud800"}, 400, "surrogate"),
        ("POST /documents", {"titel": "Seals"}, 400, "titel: There is no such key"),
        ("POST /documents", {"title": "Seals", "year": 10**30}, 400, "year:"),
        ("POST /suggestions", {}, 400, "title"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_input_gets_a_clear_answer_in_json(call, indexer, line, body, status, words):
    response = call(indexer, line, body)
    assert response.status_code == status
    assert words in response.json()["message"]


def test_the_sites_addresses_load_without_ninja():
    script = (
        "import django, sys; django.setup(); from django.urls import reverse; reverse('home');"
        "print({'ninja', 'pydantic'} & sys.modules.keys())"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, cwd=settings.BASE_DIR
    )
    assert done.stdout == "set()\n", done.stderr
