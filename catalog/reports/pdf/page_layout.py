"""An index cut into leaves: pages with their columns, and all that is printed around them."""

from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

from catalog.database import chunked
from catalog.reports.fixed_width import fill, measure_width, shorten, take_end
from catalog.reports.layout import IndexEntry, Layout
from catalog.reports.pagination import BLANK, Column, Style, StyledLine, paginate
from catalog.reports.pdf import paper
from catalog.reports.printout import Printout

TITLE_CHARACTER_WIDTH, PART_CHARACTER_WIDTH = 15, 7  # In points: ample for an average letter.
TITLE_DEPTH, COLUMN_HEADS_DEPTH = 28, 28


class PageFrame(NamedTuple):
    """What the pages of one index share."""

    title: str
    imprint: str
    scope: str
    layout: Layout
    sheet: paper.Sheet


class PrintedPage(NamedTuple):
    frame: PageFrame
    opening: list[StyledLine]  # The title and the preamble, across the first page.
    columns: list[Column]

    @property
    def first(self) -> str:
        return self.columns[0].first if self.columns else ""

    @property
    def last(self) -> str:
        return self.columns[-1].last if self.columns else ""


def lay_out_pages(printout: Printout) -> Iterator[PrintedPage]:
    printout.index.is_typeset = True
    layout = printout.layout
    sheet = paper.fit_sheet(layout, printout.paper)
    frame = PageFrame(printout.title, printout.imprint, printout.scope, layout, sheet)
    opening = _opening(printout, sheet)
    across = sheet.columns // layout.copies
    under_title = [sheet.depth - len(opening)] * across
    for columns in chunked(paginate(_entries(printout, sheet), sheet.depth, under_title), across):
        yield PrintedPage(frame, opening, list(columns) * layout.copies)
        opening = []
    if opening:
        yield PrintedPage(frame, opening, [])


def _entries(printout: Printout, sheet: paper.Sheet) -> Iterator[IndexEntry]:
    """The head of a part is in larger type, and a column may have no room for all of it."""
    room = int(sheet.column_width / PART_CHARACTER_WIDTH)
    for entry in printout.entries():
        if measure_width(entry.part) > room:
            ending = take_end(entry.part, room // 3)  # Which tells it from the part before.
            entry = entry._replace(part=shorten(entry.part, room - measure_width(ending)) + ending)
        yield entry


def _opening(printout: Printout, sheet: paper.Sheet) -> list[StyledLine]:
    lines: list[StyledLine] = []
    for text in fill(printout.title.split(), int(sheet.head_width / TITLE_CHARACTER_WIDTH)):
        lines += [BLANK] * (round(TITLE_DEPTH / sheet.line_height) - 2) if lines else []
        lines += [StyledLine(text, Style.TITLE), BLANK]
    lines += printout.preamble(int(sheet.head_width / sheet.character_width))
    return lines[: sheet.depth // 2] + [BLANK] * ceil(COLUMN_HEADS_DEPTH / sheet.line_height)
