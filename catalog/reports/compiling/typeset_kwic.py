"""One line of a keyword-in-context index in proportional type. Lengths are in ems.

It has the marks of `kwic.py`. The keyword always begins at the keyword column. In a title that
runs from right to left, what precedes the keyword therefore stands to its right.
"""

import re
from typing import NamedTuple

from catalog.reports.typesetting.line_breaks import find_start_of_ending, split_line
from catalog.reports.typesetting.lines import Piece
from catalog.reports.typesetting.metrics import measure_text
from catalog.reports.typesetting.spans import Face, find_direction, make_printable

GUTTER = 0.7
_GAP = 1.5  # Between wrapped text and its neighbour.
_MIN_WRAP = 4  # Less than this tells the reader nothing.
_MARK_WIDTH = 0.6  # Of < or >.
_WORD = re.compile(r"\s*\S+\s*")


class Context(NamedTuple):
    before: str
    keyword: str
    after: str


def place_context(context: Context, left_width: float, right_width: float) -> list[Piece]:
    """Return the keyword in bold at the gutter, with as much of its context as fits."""
    before, keyword, after = map(make_printable, context)
    start = left_width + GUTTER
    direction = "ltr"
    is_keyword_reversed = False
    if not (before + keyword + after).isascii():
        direction = find_direction(before + keyword + after) or direction
        is_keyword_reversed = find_direction(keyword) == "rtl"
        if find_direction(keyword) not in (direction, ""):
            before, after = _swap_neighbours(before, after, direction)
    keyword_width = measure_text(keyword, Face.BOLD)
    if keyword_width > right_width - _MARK_WIDTH:
        _, rest = split_line(keyword, right_width - _MARK_WIDTH, Face.BOLD)
        keyword = keyword[: len(keyword) - len(rest)]
        after = rest + after
        keyword_width = measure_text(keyword, Face.BOLD)
    pieces = [Piece(start, keyword, Face.BOLD, "", is_keyword_reversed)]
    right = _Side(start + keyword_width, right_width - keyword_width)
    left = _Side(0, left_width)
    if direction == "rtl":
        return pieces + _place_right_to_left(before, after, left, right)
    return pieces + _place_left_to_right(before.rstrip(), after, left, right)


class _Side(NamedTuple):
    left: float
    width: float

    def set_flush_left(self, text: str, is_reversed: bool = False) -> Piece:
        return Piece(self.left, text, Face.ROMAN, "", is_reversed)

    def set_flush_right(self, text: str, is_reversed: bool = False) -> Piece:
        return Piece(self.left + self.width - measure_text(text), text, Face.ROMAN, "", is_reversed)


def _place_left_to_right(before: str, after: str, left: _Side, right: _Side) -> list[Piece]:
    left_room = left.width - measure_text(before)
    right_room = right.width - measure_text(after)
    pieces = []
    if right_room < 0 and left_room >= _GAP + _MIN_WRAP:
        after, rest = _split_after_keyword(after, right.width)
        pieces.append(left.set_flush_left(_cut_end(rest + "]", left_room - _GAP)))
    elif left_room < 0 and right_room >= _GAP + _MIN_WRAP:
        start = find_start_of_ending(before, left.width, Face.ROMAN)
        opening = "[" + before[:start].rstrip()
        pieces.append(right.set_flush_right(_cut_start(opening, right_room - _GAP)))
        before = before[start:].lstrip()
    else:
        if left_room < 0:
            before = _cut_start(before, left.width)
        if right_room < 0:
            after = _split_after_keyword(after, right.width - _MARK_WIDTH)[0] + ">"
    pieces += [left.set_flush_right(before), right.set_flush_left(after)]
    return [piece for piece in pieces if piece.text]


def _place_right_to_left(before: str, after: str, left: _Side, right: _Side) -> list[Piece]:
    """Return the context, which is cut but does not wrap round. The marks turn with the text."""
    pieces = [
        left.set_flush_right(_cut_end(after.strip(), left.width), is_reversed=True),
        right.set_flush_left(_cut_start(before, right.width), is_reversed=True),
    ]
    return [piece for piece in pieces if piece.text]


def _swap_neighbours(before: str, after: str, direction: str) -> tuple[str, str]:
    """Exchange the words on either side that run the keyword's way, against the title's."""
    words_before = _WORD.findall(before)
    words_after = _WORD.findall(after)
    near_before = ""
    while words_before and find_direction(words_before[-1]) not in (direction, ""):
        near_before = words_before.pop() + near_before
    near_after = ""
    while words_after and find_direction(words_after[0]) not in (direction, ""):
        near_after += words_after.pop(0)
    if not near_before and not near_after:
        return before, after
    before = " ".join(filter(None, ["".join(words_before).strip(), near_after.strip()]))
    after = " ".join(filter(None, [near_before.strip(), "".join(words_after).strip()]))
    return f"{before} ", f" {after}"


def _split_after_keyword(text: str, width: float) -> tuple[str, str]:
    """Return what fits after the keyword, which may be nothing, and the rest."""
    return split_line(text, width, Face.ROMAN, is_line_empty=width > 2 * _MIN_WRAP)


def _cut_end(text: str, width: float) -> str:
    if measure_text(text) <= width:
        return text
    kept, _ = split_line(text, width - _MARK_WIDTH, Face.ROMAN)
    return kept + ">"


def _cut_start(text: str, width: float) -> str:
    if measure_text(text) <= width:
        return text
    start = find_start_of_ending(text, width - _MARK_WIDTH, Face.ROMAN)
    return "<" + text[start:].lstrip()
