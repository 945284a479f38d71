"""Fitting lines of a given width to a sheet of paper. Lengths are in points."""

from typing import NamedTuple

from catalog.reports.layout import Layout

PAPERS = {"a4": (595.28, 841.89), "letter": (612.0, 792.0)}
DEFAULT_PAPER = "a4"

SIDE_MARGIN = 48
TOP_MARGIN = 76
BOTTOM_MARGIN = 60
CHARACTER_WIDTH = 1233 / 2048  # As a share of the type size, in DejaVu Sans Mono.
LEADING = 1.3
LARGEST_TYPE = 8.5
SMALLEST_TYPE_IN_COLUMNS = 6.5
SMALLEST_UPRIGHT_TYPE = 6.0
MAX_COLUMNS = 4
COLUMN_GAP = 4  # In characters.
MIRROR_SHIFT = 12  # How far the text moves from the binding, in two-sided printing.


class Finish(NamedTuple):
    """How a PDF is made ready for binding or for keeping."""

    two_sided: bool = False
    thumb_index: bool = False
    pdfa: bool = False


PLAIN_FINISH = Finish()
FINISH_LABELS = {
    "two_sided": "Mirrored margins, for printing on both sides",
    "thumb_index": "Thumb index at the edge of the page",
    "pdfa": "PDF/A, for archiving",
}


def find_mirror_shift(page_number: int) -> float:
    """Return how far to the right the text of a page moves. Odd pages are bound at their left."""
    if page_number % 2:
        return MIRROR_SHIFT
    return -MIRROR_SHIFT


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
        """The width of the title, the running head and the foot. Each copy has its own."""
        if self.copies == 1:
            return self.text_width
        return self.column_width

    @property
    def column_pitch(self) -> float:
        """The distance from the left edge of one column to that of the next."""
        return (self.text_width + COLUMN_GAP * self.character_width) / self.columns

    @property
    def column_width(self) -> float:
        return self.column_pitch - COLUMN_GAP * self.character_width

    @property
    def depth(self) -> int:
        """The number of lines on a page."""
        return int((self.height - TOP_MARGIN - BOTTOM_MARGIN) / self.line_height)


def fit_sheet(layout: Layout, paper: str = DEFAULT_PAPER) -> Sheet:
    """Return the orientation, type size and number of columns that suit the layout.

    The type shrinks to fit the lines; the sheet turns sideways before the type gets too small.
    """

    def make_sheet(width: float, height: float, columns: int) -> Sheet:
        characters = columns * (layout.width + COLUMN_GAP) - COLUMN_GAP
        size = (width - 2 * SIDE_MARGIN) / max(characters, 1) / CHARACTER_WIDTH
        return Sheet(width, height, min(size, LARGEST_TYPE), columns, layout.copies)

    short, long = PAPERS[paper]
    if layout.copies == 1:
        for columns in range(layout.columns or MAX_COLUMNS, 1, -1):
            sheet = make_sheet(short, long, columns)
            if sheet.type_size >= SMALLEST_TYPE_IN_COLUMNS:
                return sheet
    upright = make_sheet(short, long, layout.copies)
    if upright.type_size >= SMALLEST_UPRIGHT_TYPE:
        return upright
    return make_sheet(long, short, layout.copies)
