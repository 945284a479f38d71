import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.reports.fixed_width import fill, fold_line
from catalog.reports.layout import IndexEntry, Layout
from catalog.reports.pagination import Style, paginate
from catalog.reports.pdf.paper import fit_sheet


def entry(name, length, letter=""):
    return IndexEntry([f"{name}.{n}" for n in range(length)], name, [name], letter, spaced=True)


def test_an_entry_that_runs_on_has_a_continued_head():
    pages = list(paginate([entry("Belts", 1), entry("Seals", 5)], depth=8))
    assert [[line.text for line in page.lines] for page in pages] == [
        ["Belts", "Belts.0", "", "Seals", "Seals.0", "Seals.1", "Seals.2"],
        ["Seals (continued)", "Seals.3", "Seals.4"],
    ]
    assert [(page.first, page.last) for page in pages] == [("Belts", "Seals"), ("Seals", "Seals")]


@given(st.lists(st.tuples(st.integers(1, 40), st.sampled_from("AB"))), st.integers(4, 30))
def test_no_line_is_lost_and_no_page_overflows(shapes, depth):
    entries = [entry(f"T{n}", *shape) for n, shape in enumerate(shapes)]
    pages = list(paginate(entries, depth))
    printed = [line.text for page in pages for line in page.lines if "." in line.text]
    assert printed == [line for each in entries for line in each.lines]
    assert all(len(page.lines) <= depth for page in pages)


@given(st.lists(st.tuples(st.integers(1, 40), st.sampled_from("AB"))), st.integers(8, 30))
def test_no_heading_is_stranded_at_the_foot(shapes, depth):
    entries = [entry(f"T{n}", *shape) for n, shape in enumerate(shapes)]
    feet = [page.lines[-1] for page in paginate(entries, depth)]
    assert all(foot.text and foot.style is Style.PLAIN for foot in feet)


def test_a_word_longer_than_the_line_is_broken_not_clipped():
    assert fill(["ab", "cdefghij", "k"], 7, "1 ") == ["1 ab", "  cdefg", "  hij k"]


def test_a_line_wider_than_its_layout_is_folded():
    assert fold_line("Belts and seals  1043", 12) == ["Belts and", " seals  1043"]
    assert fold_line("Belts      ", 6) == ["Belts"]


@pytest.mark.parametrize(("width", "columns"), [(25, 4), (38, 3), (60, 2), (80, 1), (200, 1)])
def test_short_lines_get_as_many_columns_as_fit(width, columns):
    sheet = fit_sheet(Layout(width))
    assert sheet.columns == columns
    assert width * sheet.character_width <= sheet.column_width + 0.01
    assert fit_sheet(Layout(width, columns=1)).columns == 1
