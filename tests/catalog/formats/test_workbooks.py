import pytest

from catalog.errors import BadFile
from catalog.formats import workbooks
from catalog.formats.workbooks import read_workbook
from tests.workbooks import workbook


def test_rows_are_text_with_their_numbers_in_the_sheet():
    (sheet,) = read_workbook(workbook(Empty=[], Years={"A3": " Seals ", "B3": 1967, "B5": 1.5}))
    assert [row[:2] for row in sheet.rows] == [(3, ["Seals", "1967"]), (5, ["", "1.5"])]


def test_a_workbook_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(workbooks, "LARGEST_UNPACKED", 10_000)
    with pytest.raises(BadFile, match="unpacks to more"):
        read_workbook(workbook(Terms=[["x" * 20_000]]))


def test_a_far_stray_cell_is_refused():
    with pytest.raises(BadFile, match="stray"):
        read_workbook(workbook(Terms={"A1": "Term", "ZZ40000": "x"}))


def test_a_damaged_workbook_is_refused():
    with pytest.raises(BadFile, match="damaged"):
        read_workbook(workbook(Terms=[["Term"]])[:-40])
