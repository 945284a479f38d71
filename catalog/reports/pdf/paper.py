"""Fitting lines of a given width to a sheet of paper. Lengths are in points."""

from typing import NamedTuple

from catalog.reports.layout import Layout

PAPERS = {"a4": (595.28, 841.89), "letter": (612.0, 792.0)}
DEFAULT_PAPER = "a4"

SIDE_MARGIN = 48
TOP_MARGIN, BOTTOM_MARGIN = 76, 60
CHARACTER_WIDTH = 1233 / 2048  # Of the type size, in DejaVu Sans Mono.
LEADING = 1.3
LARGEST_TYPE, SMALLEST_TYPE_IN_COLUMNS, SMALLEST_UPRIGHT_TYPE = 8.5, 6.5, 6.0
MAX_COLUMNS = 4
COLUMN_GAP = 4  # In characters.


class Sheet(NamedTuple):
    width: float
    height: float
    type_size: float
    columns: int
    copies: int = 1

    @property
    def character_width(self) -> float:
        return self.type_size * CHARACTER_WIDTH

    @property
    def line_height(self) -> float:
        return self.type_size * LEADING

    @property
    def text_width(self) -> float:
        return self.width - 2 * SIDE_MARGIN

    @property
    def head_width(self) -> float:
        """Of the title, the running head and the foot. Each copy has its own."""
        return self.text_width if self.copies == 1 else self.column_width

    @property
    def column_pitch(self) -> float:
        return (self.text_width + COLUMN_GAP * self.character_width) / self.columns

    @property
    def column_width(self) -> float:
        return self.column_pitch - COLUMN_GAP * self.character_width

    @property
    def depth(self) -> int:
        """Lines on a page."""
        return int((self.height - TOP_MARGIN - BOTTOM_MARGIN) / self.line_height)


def fit_sheet(layout: Layout, paper: str = DEFAULT_PAPER) -> Sheet:
    """The type shrinks to fit the lines; the sheet turns sideways before it gets too small."""

    def fitted(width: float, height: float, columns: int) -> Sheet:
        characters = columns * (layout.width + COLUMN_GAP) - COLUMN_GAP
        size = (width - 2 * SIDE_MARGIN) / max(characters, 1) / CHARACTER_WIDTH
        return Sheet(width, height, min(size, LARGEST_TYPE), columns, layout.copies)

    short, long = PAPERS[paper]
    if layout.copies == 1:
        for columns in range(layout.columns or MAX_COLUMNS, 1, -1):
            if (sheet := fitted(short, long, columns)).type_size >= SMALLEST_TYPE_IN_COLUMNS:
                return sheet
    upright = fitted(short, long, layout.copies)
    if upright.type_size >= SMALLEST_UPRIGHT_TYPE:
        return upright
    return fitted(long, short, layout.copies)
