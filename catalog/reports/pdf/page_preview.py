"""A page in proportional type as plain shapes, which the options page draws as SVG.

Lengths are in points. The browser has other fonts, so each text is fitted to its true width.
"""

from collections.abc import Iterator
from typing import NamedTuple

from catalog.reports.pdf.page_model import Box, Page, PlacedLine
from catalog.reports.typesetting.lines import DESCENT, Figures, Image, Piece
from catalog.reports.typesetting.metrics import measure_text


class PreviewText(NamedTuple):
    left: float
    baseline: float
    width: float
    size: float
    piece: Piece
    colour: str


def list_texts(page: Page) -> Iterator[PreviewText]:
    for placed in page.lines:
        baseline = placed.top + (placed.line.height - DESCENT) * placed.size
        for piece in _list_pieces(placed):
            size = placed.size * piece.scale
            width = measure_text(piece.text, piece.face) * size
            left = placed.left + piece.left * placed.size
            if piece.is_right_to_left:
                left += width
            yield PreviewText(left, baseline, width, size, piece, _format_grey(placed.grey))


def list_boxes(page: Page) -> Iterator[tuple[Box, str]]:
    """Yield the rules and bands with their colours, and a grey box in place of each picture."""
    boxes = list(page.boxes)
    for left, top, size, line, _ in page.lines:
        for item in line.items:
            if isinstance(item, Image):
                width = item.width * size
                boxes.append(Box(left + item.left * size, top, width, item.height * size, 0.9))
    for box in boxes:
        yield box, _format_grey(box.grey)


def _list_pieces(placed: PlacedLine) -> Iterator[Piece]:
    for item in placed.line.items:
        if isinstance(item, Piece):
            yield item
        elif isinstance(item, Figures):
            for position, (number, link) in enumerate(item.cells):
                if number:
                    left = position * item.pitch + item.number_end - measure_text(number)
                    yield Piece(left, number + link)


def _format_grey(grey: float) -> str:
    return "#" + f"{round(grey * 255):02x}" * 3
