"""An index in proportional type, laid out as pages with their heads, feet and thumb tabs.

Lengths are in points.
"""

import string
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, repeat
from typing import NamedTuple

from catalog.reports.pdf import paper
from catalog.reports.pdf.logo import make_logo_image
from catalog.reports.pdf.page_model import BLACK, WHITE, Box, Page, PlacedLine
from catalog.reports.printout import Printout
from catalog.reports.typesetting.blocks import Paragraph, place_spans
from catalog.reports.typesetting.columns import StackedEntry, TypesetColumn, fill_pages
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.line_breaks import shorten_to_width
from catalog.reports.typesetting.lines import DESCENT, Line, Piece
from catalog.reports.typesetting.metrics import measure_text
from catalog.reports.typesetting.spans import Face, Span, is_right_to_left, make_printable

MARGIN = 42
GUTTER = 12
RUNNING_HEAD_TOP = 32
TEXT_TOP = 48
BOTTOM_MARGIN = 50
SMALLEST_UPRIGHT_TYPE = 7.0
TITLE_SIZE = 22
GUIDE_SIZE = 9.5
NOTE_SIZE = 9
FOOT_SIZE = 7.5
LOGO_WIDTH = 110
LOGO_HEIGHT = 42
HEAVY_RULE = 0.7
LIGHT_RULE = 0.3
PADDING = 3
BAND_GREY = 0.935
NOTE_GREY = 0.25
TAB_WIDTH = 22
TAB_GREY = 0.2
TABS = "#" + string.ascii_uppercase


class PageGrid(NamedTuple):
    width: float
    height: float
    type_size: float
    columns: int  # Of each copy.
    copies: int

    @property
    def copy_width(self) -> float:
        return (self.width - 2 * MARGIN - (self.copies - 1) * MARGIN) / self.copies

    @property
    def column_width(self) -> float:
        return (self.copy_width + GUTTER) / self.columns - GUTTER


class TypesetPage(NamedTuple):
    page: Page
    entries: list[tuple[float, float, StackedEntry]]  # Each with its left edge and its top.


def fit_grid(style: PageStyle, paper_name: str) -> PageGrid:
    """Return as many columns as fit. The sheet turns sideways before the type gets too small."""
    short, long = paper.PAPERS[paper_name]

    def make_grid(width: float, height: float, columns: int) -> PageGrid:
        grid = PageGrid(width, height, style.type_size, columns, style.copies)
        return grid._replace(type_size=min(style.type_size, grid.column_width / style.width))

    for columns in range(style.columns, 1, -1):
        grid = make_grid(short, long, columns)
        if grid.type_size >= style.smallest_type:
            return grid
    upright = make_grid(short, long, 1)
    if upright.type_size >= SMALLEST_UPRIGHT_TYPE:
        return upright
    return make_grid(long, short, 1)


def lay_out_typeset_pages(printout: Printout, first_number: int = 1) -> Iterator[TypesetPage]:
    """Yield the pages of one index. An empty index still has a page for its title."""
    return _PageMaker(printout).make_pages(first_number)


class _PageMaker:
    def __init__(self, printout: Printout) -> None:
        self.printout = printout
        printout.index.is_typeset = True
        self.style = PageStyle(20, columns=1) if printout.is_empty else printout.index.page_style()
        self.grid = fit_grid(self.style, printout.paper)
        self.size = self.grid.type_size
        self.column_ems = self.grid.column_width / self.size
        self.heads = self.style.heads.set_lines(self.column_ems) if self.style.heads else []
        self.heads_depth = PADDING + sum(line.height for line in self.heads) * self.size
        if self.heads:
            self.heads_depth += PADDING
        self.bottom = self.grid.height - BOTTOM_MARGIN
        self.is_mirrored = printout.finish.two_sided and self.grid.copies == 1
        self.tab_places = {letter: place for place, letter in enumerate(TABS)}

    def make_pages(self, number: int) -> Iterator[TypesetPage]:
        opening, top = self._set_opening()
        tops = chain([top], repeat(TEXT_TOP))
        depths = ((self.bottom - start - self.heads_depth) / self.size for start in tops)
        entries: Iterable[TypesetEntry] = []
        if not self.printout.is_empty:
            entries = self.printout.index.typeset_entries(self.printout.rows)
        for columns in fill_pages(entries, self.column_ems, self.grid.columns, depths):
            yield self._make_page(number, opening, top, columns)
            number += 1
            opening = []
            top = TEXT_TOP
        if opening:
            yield self._make_page(number, opening, top, [])

    def _set_opening(self) -> tuple[list[PlacedLine], float]:
        """Return the title, the logo and the notes, cut to half a page, and where they end."""
        placed = []
        width = self.grid.copy_width
        top: float = RUNNING_HEAD_TOP + 2 * PADDING
        end = top
        logo = make_logo_image(self.printout.logo, LOGO_WIDTH / NOTE_SIZE, LOGO_HEIGHT / NOTE_SIZE)
        if logo:
            width -= logo.width * NOTE_SIZE
            placed.append(PlacedLine(width, top, NOTE_SIZE, Line([logo], logo.height)))
            width -= GUTTER
            end += logo.height * NOTE_SIZE
        texts = [(self.printout.title, TITLE_SIZE, BLACK)]
        for note in self.printout.list_notes(self.style.legend):
            texts.append((note, NOTE_SIZE, NOTE_GREY))
        for text, size, grey in texts:
            for line in Paragraph([Span(text)], hang=0).set_lines(width / size):
                if top < self.grid.height / 2:
                    placed.append(PlacedLine(0, top, size, line, grey))
                    top += line.height * size
            if size == TITLE_SIZE:
                top += PADDING
        return placed, max(top, end) + 3 * PADDING

    def _make_page(
        self, number: int, opening: list[PlacedLine], top: float, columns: list[TypesetColumn]
    ) -> TypesetPage:
        grid = self.grid
        page = Page(grid.width, grid.height)
        is_verso = self.is_mirrored and number % 2 == 0
        margin: float = MARGIN
        if self.is_mirrored:
            margin += paper.find_mirror_shift(number)
        for copy in range(grid.copies):
            left = margin + copy * (grid.copy_width + MARGIN)
            for placed in opening:
                page.lines.append(placed._replace(left=left + placed.left))
            if not opening:
                self._add_running_head(page, left, columns, is_verso)
            page.boxes.append(Box(left, top - HEAVY_RULE, grid.copy_width, HEAVY_RULE))
            for position, column in enumerate(columns):
                self._add_column(page, left + position * (grid.column_width + GUTTER), top, column)
            self._add_column_rules(page, left, top, columns)
            self._add_foot(page, left, number, is_verso)
        entries = []
        for position, column in enumerate(columns):
            left = margin + position * (grid.column_width + GUTTER)
            for start, stacked in column.entries:
                entries.append((left, top + self.heads_depth + start * self.size, stacked))
        if self.printout.finish.thumb_index:
            self._add_tabs(page, [stacked.entry.letter for _, _, stacked in entries], is_verso)
        return TypesetPage(page, entries)

    def _add_running_head(
        self, page: Page, left: float, columns: Sequence[TypesetColumn], is_verso: bool
    ) -> None:
        """Add the first and last entry, and the title. On two sides, the entries are outermost."""
        width = self.grid.copy_width / GUIDE_SIZE
        first = columns[0].entries[0][1].entry.guide
        last = columns[-1].entries[-1][1].entry.guide
        guides = [Span(shorten_to_width(first, width / 3, Face.BOLD), Face.BOLD)]
        if last != first:
            guides += [Span(" — "), Span(shorten_to_width(last, width / 3, Face.BOLD), Face.BOLD)]
        title = [Span(shorten_to_width(self.printout.title, width / 3.6, Face.ITALIC), Face.ITALIC)]
        sides = [guides, title]
        if self.is_mirrored and not is_verso:
            sides.reverse()
        line = _set_sides(sides[0], sides[1], width)
        page.lines.append(PlacedLine(left, RUNNING_HEAD_TOP, GUIDE_SIZE, line))

    def _add_column(self, page: Page, left: float, top: float, column: TypesetColumn) -> None:
        width = self.grid.column_width
        size = self.size
        head_top = top + PADDING / 2
        for line in self.heads:
            page.lines.append(PlacedLine(left, head_top, size, line))
            head_top += line.height * size
        top += self.heads_depth
        if self.heads:
            page.boxes.append(Box(left, top - PADDING, width, LIGHT_RULE))
        for start, line in column.lines:
            page.lines.append(PlacedLine(left, top + start * size, size, line))
        for start, end in _find_banded_stretches(column):
            for band_left, band_width in self.style.bands:
                edge = left + band_left * width
                height = (end - start) * size
                page.boxes.append(
                    Box(edge, top + start * size, band_width * width, height, BAND_GREY)
                )

    def _add_column_rules(
        self, page: Page, left: float, top: float, columns: Sequence[TypesetColumn]
    ) -> None:
        depth = max((column.height for column in columns), default=0) * self.size
        for position in range(1, len(columns)):
            middle = left + position * (self.grid.column_width + GUTTER) - GUTTER / 2
            page.boxes.append(Box(middle, top, LIGHT_RULE, self.heads_depth + depth, 0.5))

    def _add_foot(self, page: Page, left: float, number: int, is_verso: bool) -> None:
        width = self.grid.copy_width / FOOT_SIZE
        top = self.bottom + 3 * PADDING
        room = width - 2 * measure_text("00000")
        scope = shorten_to_width(self.printout.scope, room * 0.55)
        imprint = shorten_to_width(self.printout.imprint, room * 0.42)
        notes = [Span(imprint), Span(" · "), Span(scope)]
        folio = [Span(str(number))]
        folio_width = self.grid.copy_width / GUIDE_SIZE
        if is_verso:
            lines = _set_sides([], notes, width), _set_sides(folio, [], folio_width)
        else:
            lines = _set_sides(notes, [], width), _set_sides([], folio, folio_width)
        rise = (lines[1].height - DESCENT) * (GUIDE_SIZE - FOOT_SIZE)  # To share one baseline.
        page.lines.append(PlacedLine(left, top, FOOT_SIZE, lines[0], NOTE_GREY))
        page.lines.append(PlacedLine(left, top - rise, GUIDE_SIZE, lines[1]))

    def _add_tabs(self, page: Page, letters: Sequence[str], is_verso: bool) -> None:
        """Add a tab at the outer edge for each letter. Those beyond A to Z go round again."""
        height = (self.bottom - TEXT_TOP) / len(TABS)
        left = 0 if is_verso else page.width - TAB_WIDTH
        letters_by_place: dict[int, str] = {}
        for letter in filter(None, letters):
            if letter.isascii() and letter.isalpha() and letter.istitle():
                letter = letter[0]  # The symbol of an element.
            place = self.tab_places.setdefault(letter, len(self.tab_places) % len(TABS))
            letters_by_place.setdefault(place, letter)
        for place, letter in letters_by_place.items():
            top = TEXT_TOP + place * height
            page.boxes.append(Box(left, top, TAB_WIDTH, height - 1, TAB_GREY))
            text_width = measure_text(letter, Face.BOLD)
            size = min(GUIDE_SIZE, (TAB_WIDTH - 2 * PADDING) / text_width)
            # Towards the text, since many printers leave the very edge blank.
            start = left + PADDING
            if is_verso:
                start = TAB_WIDTH - PADDING - text_width * size
            line = Line([Piece(0, letter, Face.BOLD)])
            text_top = top + (height - line.height * size) / 2 - 1
            page.lines.append(PlacedLine(start, text_top, size, line, WHITE))


def _set_sides(at_left: Sequence[Span], at_right: Sequence[Span], width: float) -> Line:
    """Return one line with some text at its left end and some at its right."""
    left_pieces, _ = _set_run(at_left)
    right_pieces, right_width = _set_run(at_right)
    return Line([*left_pieces, *place_spans(right_pieces, width - right_width)])


def _set_run(spans: Sequence[Span]) -> tuple[list[Piece], float]:
    pieces = []
    width = 0.0
    for text, face, _ in spans:
        pieces.append(Piece(width, make_printable(text), face, "", is_right_to_left(text)))
        width += measure_text(text, face)
    return pieces, width


def _find_banded_stretches(column: TypesetColumn) -> list[list[float]]:
    """Return the top and the foot of each unbroken stretch of banded lines, in ems."""
    stretches: list[list[float]] = []
    for top, line in column.lines:
        if not line.is_banded:
            continue
        if stretches and stretches[-1][1] == top:
            stretches[-1][1] = top + line.height
        else:
            stretches.append([top, top + line.height])
    return stretches
