import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.formats.formulas import guard, unguard


@pytest.mark.parametrize("text", ["=1+1", "-OH", "+ve", "@home"])
def test_what_looks_like_a_formula_is_marked_as_text(text):
    assert guard(text) == f"'{text}"


@given(st.text("'=-+@\tA "))
def test_any_text_comes_back_unchanged(text):
    assert unguard(guard(text)) == text
