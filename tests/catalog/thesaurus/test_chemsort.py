import io

import pytest
from django.core.management import CommandError, call_command

pytestmark = pytest.mark.django_db


@pytest.fixture
def chemsort(monkeypatch):
    """Runs without the `db` fixture: any query would fail."""

    def run(data, *options):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data), encoding="ascii"))
        output = io.StringIO()
        call_command("chemsort", *options, stdout=output)
        return output.getvalue().splitlines()

    return run


def test_names_come_back_in_order_with_repeats_and_without_blank_lines(chemsort):
    data = "\ufeffUrea\r\n\r\nα-Pinene\r\nUrea".encode()
    assert chemsort(data) == ["α-Pinene", "Urea", "Urea"]


def test_no_names_give_no_lines(chemsort):
    assert chemsort(b"") == []


def test_keys_follow_the_name(chemsort):
    lines = chemsort(b"p-Xylene\nUrea\n", "--keys")
    assert lines == ["Urea\tUREA\t", "p-Xylene\tXYLENE\tP"]


def test_text_after_a_tab_places_the_name(chemsort):
    assert chemsort(b"X-ray\tXray\nUrea\n") == ["Urea", "X-ray"]


def test_a_file_adds_prefixes(chemsort, tmp_path):
    (tmp_path / "more.tsv").write_text("neo\tNEO\n")
    lines = chemsort(b"neo-Inositol", "--keys", "--prefixes", tmp_path / "more.tsv")
    assert lines == ["neo-Inositol\tINOSITOL\tNEO"]


def test_what_is_not_text_is_refused(chemsort):
    with pytest.raises(CommandError, match="not text"):
        chemsort(b"%PDF-1.7")
