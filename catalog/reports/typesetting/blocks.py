"""What an entry is made of: paragraphs, rows of a table and pictures. Lengths are in ems."""

import base64
import re
from collections.abc import Callable, Iterable, Sequence
from itertools import zip_longest
from typing import NamedTuple, Protocol

from catalog.reports.typesetting.line_breaks import SLACK, split_line
from catalog.reports.typesetting.lines import LEADING, Image, Item, Line, Piece, Stroke
from catalog.reports.typesetting.metrics import measure_spans, measure_text, measure_widest
from catalog.reports.typesetting.spans import (
    Face,
    Span,
    is_right_to_left,
    make_italic,
    make_printable,
)

CELL_GAP = 0.8
MIN_TEXT_WIDTH = 6  # However deep an indent is.
MIN_LEADER_WIDTH = 1.5
PICTURE_PIXELS_PER_EM = 14  # A bond of 20 pixels is then about 4 mm long.
PICTURE_MARGIN = 0.3
_SVG_TAG = re.compile(r"<svg\b[^>]*>")
_SVG_LENGTH = r"""\s{}=["']([0-9.]+)"""
_CLOSING = re.compile(r"[,.;:)\]]+")


class Block(Protocol):
    def set_lines(self, width: float) -> list[Line]:
        """Return the block as lines of this width."""


class Paragraph(NamedTuple):
    """Text that wraps. The lines after the first are indented further by `hang`."""

    spans: Sequence[Span]
    indent: float = 0
    hang: float = 1
    scale: float = 1  # Of the type size.

    def set_lines(self, width: float) -> list[Line]:
        indent = max(min(self.indent, width - MIN_TEXT_WIDTH), 0)
        lines: list[Line] = []
        for spans in wrap_spans(self.spans, (width - indent) / self.scale, self.hang):
            left = indent
            if lines:
                left += self.hang * self.scale
            lines.append(Line(place_spans(spans, left, self.scale), LEADING * self.scale))
        if len(lines) > 1 and _is_one_right_to_left_span(self.spans):
            return [_move_flush_right(line, width) for line in lines]
        return lines


class TableColumn(NamedTuple):
    width: float = 0  # With 0, it takes what the others leave.
    is_flush_right: bool = False
    hang: float = 1
    has_leader: bool = False  # Dots lead from its text to the next cells, on its last line.


class TableRow(NamedTuple):
    """Cells side by side, each wrapped within its column."""

    columns: Sequence[TableColumn]
    cells: Sequence[Sequence[Span]]
    indent: float = 0

    def set_lines(self, width: float) -> list[Line]:
        taken = sum(column.width + CELL_GAP for column in self.columns) - CELL_GAP
        spare = max(width - self.indent - taken, MIN_TEXT_WIDTH)
        left = self.indent
        skipped_lines = 0
        stacks: list[list[list[Item]]] = []
        for column, spans in zip(self.columns, self.cells, strict=True):
            cell_width = column.width or spare
            stack = _set_cell(spans, column, left, cell_width)
            stacks.append([[] for _ in range(skipped_lines)] + stack)
            if column.has_leader:
                skipped_lines = max(len(stack) - 1, 0)
            left += cell_width + CELL_GAP
        lines = []
        for parts in zip_longest(*stacks, fillvalue=()):
            lines.append(Line([item for part in parts for item in part]))
        return lines


class Picture(NamedTuple):
    """An SVG drawing with its width and height in pixels. It shrinks to fit."""

    svg: str
    indent: float = 0
    max_height: float = 14

    def set_lines(self, width: float) -> list[Line]:
        natural_width = self._read_length("width")
        natural_height = self._read_length("height")
        scale = min(1, (width - self.indent) / natural_width, self.max_height / natural_height)
        address = "data:image/svg+xml;base64," + base64.b64encode(self.svg.encode()).decode()
        image = Image(self.indent, natural_width * scale, natural_height * scale, address)
        return [Line([image], image.height + PICTURE_MARGIN)]

    def _read_length(self, name: str) -> float:
        tag = _SVG_TAG.search(self.svg)
        length = re.search(_SVG_LENGTH.format(name), tag[0]) if tag else None
        if not length:
            raise ValueError(f"The picture is not an SVG document with a {name}.")
        return max(float(length[1]), 1) / PICTURE_PIXELS_PER_EM


class Blank(NamedTuple):
    """A caption, and a rule to write on."""

    caption: str

    def set_lines(self, width: float) -> list[Line]:
        start = measure_text(self.caption) + CELL_GAP
        return [Line([Piece(0, self.caption), Stroke(start, width - start)], 2 * LEADING)]


class SetLine(NamedTuple):
    """One line, whose pieces a function places once the width is known."""

    place: Callable[[float], Sequence[Item]]
    is_banded: bool = False

    def set_lines(self, width: float) -> list[Line]:
        return [Line(self.place(width), LEADING, self.is_banded)]


def make_heads(columns: Sequence[TableColumn], *captions: str, indent: float = 0) -> TableRow:
    """Return the heads of a table's columns."""
    plain_columns = [column._replace(has_leader=False) for column in columns]
    return TableRow(plain_columns, [[make_italic(caption)] for caption in captions], indent)


def fit_column(
    caption: str, texts: Iterable[str], maximum: float, is_flush_right: bool = False
) -> TableColumn:
    """Return a column as wide as its head and its texts. A text beyond the maximum wraps."""
    width = max(measure_widest(texts, maximum), measure_text(caption, Face.ITALIC), CELL_GAP)
    return TableColumn(width, is_flush_right, hang=0)


def wrap_spans(spans: Sequence[Span], width: float, hang: float = 0) -> list[list[Piece]]:
    """Return the text as lines of pieces that are placed from 0."""
    lines = []
    line: list[Piece] = []
    room = width
    used = 0.0
    for position, (text, face, link) in enumerate(spans):
        text = make_printable(text)
        is_reversed = is_right_to_left(text)
        reserved = _measure_closing(spans[position + 1 : position + 2])
        while text:
            if not line:
                text = text.lstrip(" ")
            text_width = measure_text(text.rstrip(" "), face)
            if used + text_width + reserved <= room + SLACK:
                kept, text = text, ""
            elif link and line:
                kept = ""
            else:
                kept, text = _split_span(text, room - used - reserved, spans[position], line)
            if kept:
                line.append(_make_piece(used, Span(kept, face, link), is_reversed))
                used += measure_text(kept, face)
            if text:
                lines.append(line)
                line = []
                room = width - hang
                used = 0.0
    if line:
        lines.append(line)
    return lines


def place_spans(pieces: Sequence[Piece], left: float, scale: float = 1) -> list[Piece]:
    """Return the pieces of a wrapped line, moved to start at `left`."""
    placed = []
    for start, text, face, link, is_reversed, _ in pieces:
        placed.append(Piece(left + start * scale, text, face, link, is_reversed, scale))
    return placed


def find_right_edge(piece: Piece) -> float:
    return piece.left + measure_text(piece.text, piece.face) * piece.scale


def _split_span(text: str, room: float, span: Span, line: list[Piece]) -> tuple[str, str]:
    kept, rest = split_line(text, room, span.face, is_line_empty=not line)
    if line and not kept and measure_text(text.split()[0] if text.strip() else "") > 2 * room:
        # A long name starts where it is, if it has a place to break, and leaves no short line.
        divided, remainder = split_line(text, room, span.face)
        if room > 2 * MIN_TEXT_WIDTH and divided.endswith("-"):
            return divided, remainder
    return kept, rest


def _make_piece(left: float, span: Span, is_reversed: bool) -> Piece:
    """Return the piece. Spaces around right-to-left text stay on the side where they were."""
    text = span.text
    if is_reversed:
        left += measure_text(" ", span.face) * (len(text) - len(text.lstrip(" ")))
        text = text.strip(" ")
    return Piece(left, text, span.face, span.link, is_reversed)


def _measure_closing(following: Sequence[Span]) -> float:
    """Return the width of any punctuation that follows, and so must stay on the same line."""
    for span in following:
        if closing := _CLOSING.match(span.text):
            return measure_spans([span._replace(text=closing[0])])
    return 0


def _set_cell(
    spans: Sequence[Span], column: TableColumn, left: float, width: float
) -> list[list[Item]]:
    stack: list[list[Item]] = []
    hang = min(column.hang, width / 2)
    wrapped = wrap_spans(spans, width, hang)
    is_flush_right = column.is_flush_right
    if len(wrapped) > 1 and _is_one_right_to_left_span(spans):
        is_flush_right = True
    end = left
    for pieces in wrapped:
        start = left
        if is_flush_right:
            start += width - find_right_edge(pieces[-1])
        elif stack:
            start += hang
        stack.append([*place_spans(pieces, start)])
        end = start + find_right_edge(pieces[-1])
    if stack and column.has_leader and left + width - end >= MIN_LEADER_WIDTH:
        stack[-1].append(Stroke(end + CELL_GAP / 2, left + width - end, is_dotted=True))
    return stack


def _is_one_right_to_left_span(spans: Sequence[Span]) -> bool:
    return len(spans) == 1 and is_right_to_left(spans[0].text)


def _move_flush_right(line: Line, width: float) -> Line:
    items = []
    for item in line.items:
        if isinstance(item, Piece):
            items.append(item._replace(left=item.left + width - find_right_edge(item)))
    return line._replace(items=items)
