import json

import pytest

from tests.builders import run


@pytest.fixture
def rows(db):
    def report_rows(kind, *options):
        out, _ = run("report", kind, "--format", "jsonl", *options)
        return [json.loads(line) for line in out.splitlines()]

    return report_rows


@pytest.fixture
def lines(db):
    """The lines of the text outlet, from the column heads on."""

    def report_lines(kind):
        printed = run("report", kind)[0].splitlines()
        return printed[printed.index("") + 1 :]

    return report_lines
