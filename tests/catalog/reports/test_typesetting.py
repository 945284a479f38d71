"""Lines, columns and the contexts of keywords in proportional type. No PDF is made here."""

from itertools import repeat

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.reports.compiling.title_words import find_words
from catalog.reports.compiling.typeset_kwic import GUTTER, Context, place_context
from catalog.reports.typesetting.blocks import Paragraph, TableColumn, TableRow, find_right_edge
from catalog.reports.typesetting.columns import fill_pages
from catalog.reports.typesetting.entries import TypesetEntry
from catalog.reports.typesetting.spans import Face, Span, join_links, make_bold


def read(line):
    return "".join(piece.text for piece in line.items)


def wrap(text, width):
    return [read(line) for line in Paragraph([Span(text)], hang=0).set_lines(width)]


def read_across(pieces):
    return [piece.text.strip() for piece in sorted(pieces, key=lambda piece: piece.left)]


@pytest.mark.parametrize("width", [7, 8, 9, 10, 11, 12, 14, 16])
def test_a_chemical_name_breaks_at_sense(width):
    name = "4-(2-chlorophenyl)tetrahydropyridinedicarboxylate"
    starts = ("chloro", "phenyl", "tetra", "hydro", "pyridine", "dicarbox", "carboxylate")
    first, *others = wrap(name, width)
    assert others
    assert all(line.startswith(starts) for line in others)
    assert "".join([first, *others]).replace("-", "") == name.replace("-", "")


def test_ordinary_text_breaks_between_words():
    title = "The swelling of rubber seals in hot ketones"
    assert " ".join(wrap(title, 9)) == title


def test_chinese_breaks_between_characters_but_not_before_a_stop():
    lines = wrap("橡胶密封。圈的老化。研究与寿。", 4.2)
    assert "".join(lines) == "橡胶密封。圈的老化。研究与寿。"
    assert not any(line.startswith("。") for line in lines)


@settings(max_examples=40, deadline=None)
@given(st.lists(st.text("aW1 ,-(é", max_size=40), max_size=4), st.floats(6, 30))
def test_wrapping_loses_nothing_and_overruns_nothing(texts, width):
    lines = Paragraph([Span(text) for text in texts]).set_lines(width)
    ignored = str.maketrans("", "", " -")
    assert "".join(map(read, lines)).translate(ignored) == "".join(texts).translate(ignored)
    for line in lines:
        last = line.items[-1]
        assert find_right_edge(last._replace(text=last.text.rstrip())) <= width + 0.01


def test_a_number_is_not_parted_from_its_comma():
    numbers = [f"TR-{number}" for number in range(1000, 1020)]
    for line in Paragraph(join_links(numbers)).set_lines(12):
        assert line.items[0].link == line.items[0].text


def test_a_number_stands_on_the_last_line_of_its_formula():
    columns = [TableColumn(has_leader=True), TableColumn(3, is_flush_right=True)]
    first, last = TableRow(columns, [[Span("C₁₀H₁₈As₂, C₆H₁₂O₆, H₂O")], [Span("7")]]).set_lines(12)
    assert "7" not in read(first)
    assert find_right_edge(last.items[-1]) == pytest.approx(12)


@settings(max_examples=30, deadline=None)
@given(st.lists(st.integers(1, 40), max_size=8), st.integers(8, 30))
def test_columns_hold_every_line_once_and_repeat_a_heading(lengths, depth):
    entries = []
    expected = []
    for number, length in enumerate(lengths):
        texts = [f"{number}.{line}" for line in range(length)]
        expected += texts
        body = [Paragraph([Span(text)]) for text in texts]
        entries.append(TypesetEntry(body, "", [Paragraph([make_bold(f"T{number}")])], spaced=True))
    printed = []
    for columns in fill_pages(entries, 20, 2, repeat(depth)):
        for column in columns:
            texts = [read(line) for _, line in column.lines]
            assert column.height <= depth + 0.01
            assert texts[0].startswith("T")
            assert not texts[-1].startswith("T")
            assert texts[0].endswith("(continued)") != texts[1].endswith(".0")
            printed += [text for text in texts if "." in text]
    assert printed == expected


@pytest.mark.parametrize(
    ("context", "across"),
    [
        (("Hot ", "rubber", " seals"), ["Hot", "rubber", "seals"]),
        (("השפעת ", "החום", " על אטמי"), ["על אטמי", "החום", "השפעת"]),
        (("Testing ", "مطاط", " صناعي now"), ["Testing صناعي", "مطاط", "now"]),
        (("אטמי ", "Viton", " seals חמים"), ["חמים", "Viton", "אטמי seals"]),
    ],
)
def test_a_keyword_stands_in_its_column_and_the_title_reads_in_its_own_order(context, across):
    pieces = place_context(Context(*context), 20, 25)
    assert read_across(pieces) == across
    assert [piece.left for piece in pieces if piece.face == Face.BOLD] == [20 + GUTTER]


@pytest.mark.parametrize("before", ["", "methyl " * 3, "methyl " * 30])
@pytest.mark.parametrize("after", ["", "-4-carboxylate" * 3, " ester" * 30])
def test_the_parts_of_a_context_never_overlap(before, after):
    pieces = sorted(place_context(Context(before, "Pyridine", after), 15, 20))
    edges = [edge for piece in pieces for edge in (piece.left, find_right_edge(piece))]
    rounded = [round(edge, 3) for edge in (0, *edges, 35 + GUTTER)]
    assert rounded == sorted(rounded)


@pytest.mark.parametrize(
    ("title", "words"),
    [
        ("ゴムシールの劣化について", ["ゴム", "シール", "劣化"]),
        ("橡胶的老化研究", ["橡胶", "老化", "研究"]),
        ("𠮷 PVC材料", ["𠮷", "PVC", "材料"]),
        ("שָׁלוֹם עולם", ["שָׁלוֹם", "עולם"]),
    ],
)
def test_a_title_is_cut_into_words_in_any_script(title, words):
    assert [title[start:end] for start, end in find_words(title)] == words
