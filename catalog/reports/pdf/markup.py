"""Pages as HTML for the typesetter."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby
from typing import NamedTuple

from django.conf import settings
from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from catalog.reports.fixed_width import measure_width, shorten
from catalog.reports.pagination import BLANK, Column, Style, StyledLine
from catalog.reports.pdf import joined_lines, paper
from catalog.reports.pdf.glyphs import is_in_font, render_in_cells
from catalog.reports.pdf.logo import make_logo_image
from catalog.reports.pdf.page_background import find_full_pages
from catalog.reports.pdf.page_layout import PageFrame, PrintedPage
from catalog.reports.printout import Printout

# Points of the page's width to allow for each character of these.
GUIDE_ROOM = 18
RUNNING_TITLE_ROOM = 12
FOOT_ROOM = 4.8

FRONT_PAGES = 2  # A book's title page and contents.
TITLE_PAGE_LOGO_SIZE = (170, 85)  # In points.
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
    context["logo"] = make_logo_image(book.logo, *TITLE_PAGE_LOGO_SIZE)
    context["library_name"] = settings.LIBRARY_NAME
    context["shift"] = paper.MIRROR_SHIFT if book.finish.two_sided else 0
    return render_to_string("reports/front_matter.html", context)


def render_pages(leaves: Sequence[PrintedPage], first_number: int) -> str:
    """Return the HTML of pages that share one frame.

    If any of them is full, one more page follows, which holds their common background.
    """
    frame = leaves[0].frame
    sheet = frame.sheet
    full_pages = find_full_pages(leaves)
    pages = []
    for position, page in enumerate(leaves):
        page_context = _make_page_context(page)
        page_context["number"] = first_number + position
        page_context["has_furniture"] = position not in full_pages
        pages.append(page_context)
    if full_pages:
        blank = PrintedPage(frame, [], [Column([BLANK] * sheet.depth)] * sheet.columns)
        pages.append(_make_page_context(blank) | {"has_furniture": True})
    context = {
        "sheet": sheet,
        "setting": _calculate_type_sizes(frame),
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


def _calculate_type_sizes(frame: PageFrame) -> dict[str, float]:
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


def _make_page_context(page: PrintedPage) -> dict[str, object]:
    sheet = page.frame.sheet
    cell = sheet.character_width
    columns = []
    for position, column in enumerate(page.columns):
        left = position * sheet.column_pitch
        bands = [(left + start * cell, width * cell) for start, width in page.frame.layout.shaded]
        height = len(column.lines) * sheet.line_height
        text = _render_column(column.lines, sheet)
        columns.append({"left": left, "height": height, "bands": bands, "text": text})
    guide_width = int(sheet.head_width / GUIDE_ROOM)
    return {
        "opening": _render_lines(page.opening),
        "first": shorten(page.first, guide_width),
        "last": shorten(page.last, guide_width),
        "top": paper.TOP_MARGIN + len(page.opening) * sheet.line_height,
        "columns": columns,
    }


def _render_column(lines: Sequence[StyledLine], sheet: paper.Sheet) -> SafeString:
    line_height = sheet.line_height / sheet.type_size * SETTING_SIZE
    blocks = []
    for is_joinable, run in groupby(lines, _is_joinable):
        if is_joinable:
            blocks.append(_render_joined_line(list(run), line_height))
        else:
            blocks.append(f"<div>{_render_lines(run)}</div>")
    return mark_safe("".join(blocks))


def _is_joinable(line: StyledLine) -> bool:
    """Return False for display type and foreign scripts, which need a box of their own."""
    return line.style not in DISPLAY_SIZES and is_in_font(line.text)


def _render_joined_line(lines: Sequence[StyledLine], line_height: float) -> str:
    cell = SETTING_SIZE * paper.CHARACTER_WIDTH
    html = []
    places = []
    for row, (text, style) in enumerate(lines):
        line_html = ""
        for start, piece in joined_lines.split_into_pieces(text):
            places.append((measure_width(text[:start]) * cell, row * line_height))
            line_html += joined_lines.MARK + escape(piece)
        html.append(_apply_style(line_html, style))
    return joined_lines.make_joined_line("".join(html), places, len(lines) * line_height)


def _render_lines(lines: Iterable[StyledLine]) -> SafeString:
    return mark_safe("\n".join(map(_render_line, lines)))


def _render_line(line: StyledLine) -> str:
    if line.style in DISPLAY_SIZES:
        return _apply_style(escape(line.text), line.style)
    return _apply_style(render_in_cells(line.text.rstrip()), line.style)


def _apply_style(html: str, style: Style) -> str:
    if style is Style.PLAIN:
        return html
    return f'<span class="{style}">{html}</span>'
