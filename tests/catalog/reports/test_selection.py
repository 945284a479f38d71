from datetime import date

import pytest
from django.core.management import CommandError

from tests.builders import make_document, run

pytestmark = pytest.mark.django_db


def accessions(rows, *options):
    return [row["accession"] for row in rows("bibliography", *options)]


def test_a_volume_is_the_first_part_of_an_entry_number(rows):
    for number in ("6.3.15", "16.3.1", "61.6.6", "", "6. 4. 1"):
        make_document(entry_number=number)
    assert accessions(rows, "--volume", "6") == ["1", "5"]


def test_a_span_includes_its_first_and_last_days(rows):
    for day in (1, 2, 3, 4):
        make_document(accessioned=date(1979, 5, day))
    span = ("--since", "1979-05-02", "--until", "1979-05-03")
    assert accessions(rows, *span) == ["2", "3"]
    assert accessions(rows, *span[:2]) == ["2", "3", "4"]
    assert "Accessioned 2 May 1979 to 3 May 1979" in run("report", "bibliography", *span)[0]


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        (["--since", "1979-05-02", "--until", "1978-01-01"], "run backwards"),
        (["--since", "May"], "not a day"),
        (["--volume", "0"], "from 1 to"),
    ],
)
def test_a_scope_that_makes_no_sense_is_refused(options, reason):
    with pytest.raises(CommandError, match=reason):
        run("report", "bibliography", *options)
