"""An index laid out as pages: their columns, and all that is printed around them."""

from collections.abc import Iterable, Iterator
from math import ceil
from typing import NamedTuple

from catalog.database import chunked
from catalog.reports.fixed_width import fill, measure_width, shorten, take_end
from catalog.reports.layout import IndexEntry, Layout
from catalog.reports.pagination import BLANK, Column, Style, StyledLine, paginate
from catalog.reports.pdf import paper
from catalog.reports.printout import Printout

# In points. The widths are ample for an average letter.
TITLE_CHARACTER_WIDTH = 15
PART_CHARACTER_WIDTH = 7
TITLE_DEPTH = 28
COLUMN_HEADS_DEPTH = 28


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
        """The guide of the page's first entry, for the running head."""
        if not self.columns:
            return ""
        return self.columns[0].first

    @property
    def last(self) -> str:
        """The guide of the page's last entry, for the running head."""
        if not self.columns:
            return ""
        return self.columns[-1].last


def lay_out_pages(printout: Printout) -> Iterator[PrintedPage]:
    """Yield the pages of one index. An empty index still has a page for its title."""
    printout.index.is_typeset = True
    layout = printout.layout
    sheet = paper.fit_sheet(layout, printout.paper)
    frame = PageFrame(printout.title, printout.imprint, printout.scope, layout, sheet)
    opening = _make_opening(printout, sheet)
    columns_per_page = sheet.columns // layout.copies
    first_page_depths = [sheet.depth - len(opening)] * columns_per_page
    entries = _shorten_part_heads(printout.entries(), sheet)
    for columns in chunked(paginate(entries, sheet.depth, first_page_depths), columns_per_page):
        yield PrintedPage(frame, opening, list(columns) * layout.copies)
        opening = []
    if opening:
        yield PrintedPage(frame, opening, [])


def _shorten_part_heads(entries: Iterable[IndexEntry], sheet: paper.Sheet) -> Iterator[IndexEntry]:
    """Yield the entries, cutting the head of a part where its larger type overruns a column."""
    room = int(sheet.column_width / PART_CHARACTER_WIDTH)
    for entry in entries:
        if measure_width(entry.part) > room:
            ending = take_end(entry.part, room // 3)  # Kept, as it tells one part from the next.
            start = shorten(entry.part, room - measure_width(ending))
            entry = entry._replace(part=start + ending)
        yield entry


def _make_opening(printout: Printout, sheet: paper.Sheet) -> list[StyledLine]:
    """Return the title and the preamble, cut to half a page, with room for the column heads."""
    title_width = int(sheet.head_width / TITLE_CHARACTER_WIDTH)
    title_spacing = round(TITLE_DEPTH / sheet.line_height) - 2
    lines: list[StyledLine] = []
    for text in fill(printout.title.split(), title_width):
        if lines:
            lines += [BLANK] * title_spacing
        lines += [StyledLine(text, Style.TITLE), BLANK]
    lines += printout.preamble(int(sheet.head_width / sheet.character_width))
    room_for_heads = [BLANK] * ceil(COLUMN_HEADS_DEPTH / sheet.line_height)
    return lines[: sheet.depth // 2] + room_for_heads
