"""Postings in ten columns of proportional type, fitted to the numbers. Lengths are in ems."""

import string
from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import zip_longest
from typing import NamedTuple

from catalog.reports.compiling.terminal_digits import Posting
from catalog.reports.typesetting.blocks import Paragraph
from catalog.reports.typesetting.lines import Figures, Line, Piece
from catalog.reports.typesetting.metrics import measure_text
from catalog.reports.typesetting.spans import Face, Span, make_italic

CELL_GAP = 0.36
MIN_CELL_WIDTH = 1.4
MAX_CELL_WIDTH = 9.5
# A number that is wider than all but this share of them is printed below the columns instead.
OUTSIZE_SHARE = 0.01
OUTSIZE_MARGIN = 1.5
FIGURE_LEADING = 1.08  # Figures have no descenders.
BANDS = [(digit / 10, 1 / 10) for digit in range(1, 10, 2)]

Cell = tuple[str, str]  # An accession number and its link, as printed.
_BLANK_CELL = ("", "")


class TypesetGrid:
    """The ten columns, sized once for the whole dictionary so that all entries line up."""

    def __init__(self, postings: Collection[Posting]) -> None:
        widths = {posting: measure_text(posting.printed) for posting in postings if posting.digit}
        in_order = sorted(widths.values()) or [0]
        usual_width = in_order[int(len(in_order) * (1 - OUTSIZE_SHARE))]
        limit = min(usual_width + OUTSIZE_MARGIN, MAX_CELL_WIDTH)
        self.cells: dict[Posting, tuple[int, Cell]] = {}
        self.number_width = 0.0
        self.link_width = 0.0
        for posting, width in widths.items():
            if width <= limit:
                self.cells[posting] = int(posting.digit), (posting.accession, posting.printed_link)
                self.number_width = max(self.number_width, measure_text(posting.accession))
                self.link_width = max(self.link_width, measure_text(posting.printed_link))

    @property
    def width(self) -> float:
        """The least width of all ten columns."""
        return 10 * (max(self.number_width + self.link_width, MIN_CELL_WIDTH) + CELL_GAP)

    def find_number_end(self, pitch: float) -> float:
        """Return where numbers end in their cell: one under another, near its middle."""
        return (pitch + self.number_width - self.link_width) / 2

    def set_lines(self, width: float) -> list[Line]:
        """Return the heads of the columns."""
        pitch = width / 10
        start = self.find_number_end(pitch) - measure_text("0", Face.BOLD)
        heads = [Piece(start + int(digit) * pitch, digit, Face.BOLD) for digit in string.digits]
        return [Line(heads)]


class PostingBlock(NamedTuple):
    """The postings of one heading: the columns, then the numbers that do not go in them."""

    grid: TypesetGrid
    postings: Sequence[Posting]

    def set_lines(self, width: float) -> list[Line]:
        columns: list[list[Cell]] = [[] for _ in string.digits]
        leftovers_by_caption = defaultdict(list)
        cells = self.grid.cells
        for posting in self.postings:
            digit_and_cell = cells.get(posting)
            if digit_and_cell:
                columns[digit_and_cell[0]].append(digit_and_cell[1])
            elif posting.digit:
                leftovers_by_caption[f"Ending in {posting.digit}: "].append(posting)
            else:
                leftovers_by_caption["No digit: "].append(posting)
        pitch = width / 10
        number_end = self.grid.find_number_end(pitch)
        lines = []
        for row in zip_longest(*columns, fillvalue=_BLANK_CELL):
            lines.append(Line((Figures(row, pitch, number_end),), FIGURE_LEADING, True))
        for caption, postings in sorted(leftovers_by_caption.items()):
            spans = [make_italic(caption)]
            for posting in postings:
                spans += [Span(posting.printed, link=posting.accession), Span(", ")]
            lines += Paragraph(spans[:-1], indent=1).set_lines(width)
        return lines
