import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.formats.csv_escaping import escape_cell, unescape_cell


@pytest.mark.parametrize("text", ["=1+1", "-OH", "+ve", "@home"])
def test_what_looks_like_a_formula_is_marked_as_text(text):
    assert escape_cell(text) == f"'{text}"


@given(st.text("'=-+@\tA "))
def test_any_text_comes_back_unchanged(text):
    assert unescape_cell(escape_cell(text)) == text
