import pytest

from catalog.errors import BadFile
from catalog.formats.tables import read_table


def rows(text):
    return list(read_table(text, {"title", "year"}.__contains__).rows)


@pytest.mark.parametrize(
    "text",
    [
        'title,year\n"Seals, O-rings",1967',
        "TITLE; Year \n-----;----\nSeals, O-rings;1967\n",
        "title\tyear\nSeals, O-rings\t1967\n",
        "sep=|\ntitle|year\nSeals, O-rings|1967\n",
        'Reports, by year\n,\n\ntitle,year\n,\n"Seals, O-rings",1967,,\ntitle,year\n',
    ],
)
def test_tables_as_people_save_them_read_alike(text):
    assert [row.cells for row in rows(text)] == [["Seals, O-rings", "1967"]]


def test_a_row_has_the_number_of_its_first_line():
    assert [row.line for row in rows('title,year\n"Two\nlines",1\n\nNext,2')] == [2, 5]


def test_a_single_column_keeps_its_commas():
    assert rows("title\nSeals, O-rings")[0].cells == ["Seals, O-rings"]


def test_a_huge_cell_is_read():
    assert len(rows(f"title,year\n{'x' * 500_000},1")[0].cells[0]) == 500_000


def test_an_open_quotation_mark_spoils_one_row_only():
    first, second = rows('title,year\n"Seals,1967\n"Belts",1968')
    assert "quotation mark" in first.fault
    assert (second.cells, second.fault) == (["Belts", "1968"], "")


def test_surplus_cells_are_a_fault():
    assert "3 cells" in rows("title,year\nSeals, O-rings,1967")[0].fault


def test_a_table_needs_a_header():
    with pytest.raises(BadFile, match="column names"):
        rows("Seals,1967")


def test_a_space_after_a_quoted_cell_leaves_no_quotation_marks():
    assert rows('title,year\n"Seals" ,"1967" ')[0].cells == ["Seals", "1967"]
