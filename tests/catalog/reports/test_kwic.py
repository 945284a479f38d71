import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.reports.compiling.kwic import format_kwic_line
from catalog.reports.fixed_width import measure_width
from tests.builders import make_document


def test_a_title_files_under_each_word_but_stop_words_and_numbers(rows):
    make_document(title="The wear of Émile's seals in 1966", accession="1")
    assert [tuple(row.values()) for row in rows("kwic-titles")] == [
        ("The wear of ", "Émile's", " seals in 1966", "1"),
        ("The wear of Émile's ", "seals", " in 1966", "1"),
        ("The ", "wear", " of Émile's seals in 1966", "1"),
    ]


def test_one_keyword_files_by_what_follows_it(rows):
    for title in ("Heating", "Heat loss", "Dry heat", "heat gain"):
        make_document(title=title)
    heat = [row for row in rows("kwic-titles") if row["keyword"].lower().startswith("heat")]
    assert [row["keyword"] + row["right"] for row in heat] == [
        "heat",
        "heat gain",
        "Heat loss",
        "Heating",
    ]


def test_keywords_stand_in_one_column(lines):
    make_document(title="Seals for pumps", accession="1")
    heads, *printed = lines("kwic-titles")
    column = heads.index("Keyword")
    assert [line[column:].split()[0] for line in printed if line.endswith(" 1")] == [
        "pumps",
        "Seals",
    ]


@pytest.mark.parametrize(
    ("before", "onward", "line"),
    [
        ("on ", "seals", "          on  seals       "),
        ("", "seals for our pumps", "our pumps]    seals for   "),
        ("", "seals for our rotary pumps", "our rotar>    seals for   "),
        ("wear of our rotary ", "oil", "  our rotary  oil  <ear of"),
        ("use of our rotary ", "oil", "  our rotary  oil  [use of"),
        ("", "tetrafluorocyclobutene", "yclobuten>    tetrafluoroc"),
        ("wear of our rotary ", "seals for our pumps", "< our rotary  seals for o>"),
    ],
)
def test_a_long_title_wraps_round_and_is_marked(before, onward, line):
    assert format_kwic_line(before, onward, 12, 12) == line


@given(st.text("ab é漢\u0301", max_size=60), st.text("ab é漢\u0301", max_size=60))
def test_every_line_has_the_same_width(before, onward):
    assert measure_width(format_kwic_line(before, onward, 20, 24)) == 46


def test_hebrew_arabic_and_hindi_function_words_are_not_keywords(rows):
    for title in ("חום על גומי", "حرارة في مطاط", "रबर का क्षरण"):
        make_document(title=title)
    keywords = {row["keyword"] for row in rows("kwic-titles")}
    assert keywords == {"חום", "גומי", "حرارة", "مطاط", "रबर", "क्षरण"}


def test_joined_chinese_function_words_are_not_keywords(rows):
    make_document(title="系统中的水")
    assert {row["keyword"] for row in rows("kwic-titles")} == {"系统", "水"}
