"""Leaves as HTML for the typesetter."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby
from typing import NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from catalog.reports.fixed_width import measure_width, shorten
from catalog.reports.pagination import BLANK, Column, Style, StyledLine
from catalog.reports.pdf import joined_lines, paper
from catalog.reports.pdf.glyphs import is_in_font, render_in_cells
from catalog.reports.pdf.page_background import find_full_pages
from catalog.reports.pdf.page_layout import PageFrame, PrintedPage
from catalog.reports.printout import Printout

# Points of the page's width to allow for each character of these.
GUIDE_ROOM, RUNNING_TITLE_ROOM, FOOT_ROOM = 18, 12, 4.8
FRONT_PAGES = 2  # Of a book: the title page and the contents.
# Columns are set at this size and then scaled. At most others, Pango's width of a cell differs
# from the one in the PDF, and WeasyPrint spends a tenth of its time correcting every glyph.
SETTING_SIZE = 5.49317
DISPLAY_SIZES = {Style.TITLE: 22, Style.PART: 12, Style.LETTER: 15}  # In points.


class Chapter(NamedTuple):
    title: str
    page: int


def render_front_matter(book: Printout, contents: Sequence[Chapter]) -> str:
    width, height = paper.PAPERS[book.paper]
    context = {"book": book, "contents": contents, "width": width, "height": height}
    return render_to_string("reports/front_matter.html", context)


def render_pages(leaves: Sequence[PrintedPage], first_number: int) -> str:
    """The leaves share one frame. If any is full, a page of stationery follows them."""
    frame = leaves[0].frame
    sheet = frame.sheet
    full = find_full_pages(leaves)
    pages = [
        _page(leaf) | {"number": first_number + place, "has_furniture": place not in full}
        for place, leaf in enumerate(leaves)
    ]
    if full:
        blank = PrintedPage(frame, [], [Column([BLANK] * sheet.depth)] * sheet.columns)
        pages.append(_page(blank) | {"has_furniture": True})
    context = {
        "sheet": sheet,
        "setting": _setting(frame),
        "margin": paper.SIDE_MARGIN,
        "top": paper.TOP_MARGIN,
        "title": shorten(frame.title, int(sheet.head_width / RUNNING_TITLE_ROOM)),
        "scope": shorten(frame.scope, int(sheet.head_width / FOOT_ROOM)),
        "imprint": shorten(frame.imprint, int(sheet.head_width / FOOT_ROOM)),
        "copies": [copy * sheet.column_pitch for copy in range(sheet.copies)],
        "column_heads": frame.layout.column_heads.rstrip(),
        "pages": pages,
    }
    return render_to_string("reports/print.html", context)


def _setting(frame: PageFrame) -> dict[str, float]:
    sheet = frame.sheet
    scale = sheet.type_size / SETTING_SIZE
    sizes = {style.value: size / scale for style, size in DISPLAY_SIZES.items()}
    return sizes | {
        # In small type, a letter must still fit between its blank lines.
        "letter": min(sizes["letter"], 2 * SETTING_SIZE),
        "scale": scale,
        "size": SETTING_SIZE,
        "line_height": sheet.line_height / scale,
    }


def _page(leaf: PrintedPage) -> dict[str, object]:
    sheet = leaf.frame.sheet
    cell = sheet.character_width
    columns = []
    for place, column in enumerate(leaf.columns):
        left = place * sheet.column_pitch
        bands = [(left + start * cell, width * cell) for start, width in leaf.frame.layout.shaded]
        height = len(column.lines) * sheet.line_height
        text = _column(column.lines, sheet)
        columns.append({"left": left, "height": height, "bands": bands, "text": text})
    return {
        "opening": _marked_up(leaf.opening),
        "first": shorten(leaf.first, int(sheet.head_width / GUIDE_ROOM)),
        "last": shorten(leaf.last, int(sheet.head_width / GUIDE_ROOM)),
        "top": paper.TOP_MARGIN + len(leaf.opening) * sheet.line_height,
        "columns": columns,
    }


def _column(lines: Sequence[StyledLine], sheet: paper.Sheet) -> SafeString:
    """Galleys, between the lines that need a box of their own: display type and foreign scripts."""
    line_height = sheet.line_height / sheet.type_size * SETTING_SIZE
    blocks = []
    for is_plain, run in groupby(
        lines, lambda line: line.style not in DISPLAY_SIZES and is_in_font(line.text)
    ):
        own = list(run)
        blocks.append(_galley(own, line_height) if is_plain else f"<div>{_marked_up(own)}</div>")
    return mark_safe("".join(blocks))


def _galley(lines: Sequence[StyledLine], line_height: float) -> str:
    cell = SETTING_SIZE * paper.CHARACTER_WIDTH
    html, places = [], []
    for row, (text, style) in enumerate(lines):
        pieces = list(joined_lines.split_into_pieces(text))
        places += [(measure_width(text[:start]) * cell, row * line_height) for start, _ in pieces]
        html.append(
            _styled("".join(joined_lines.MARK + escape(piece) for _, piece in pieces), style)
        )
    return joined_lines.make_joined_line("".join(html), places, len(lines) * line_height)


def _marked_up(lines: Iterable[StyledLine]) -> SafeString:
    return mark_safe("\n".join(_line(*line) for line in lines))


def _line(text: str, style: Style) -> str:
    return _styled(
        escape(text) if style in DISPLAY_SIZES else render_in_cells(text.rstrip()), style
    )


def _styled(html: str, style: Style) -> str:
    return html if style is Style.PLAIN else f'<span class="{style}">{html}</span>'
