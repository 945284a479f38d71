"""Leaves as HTML for the typesetter. A column is one preformatted block, which is quick to set."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from catalog.reports import paper
from catalog.reports.glyphs import in_cells
from catalog.reports.leaves import Frame, Leaf
from catalog.reports.measure import flush_left, shorten
from catalog.reports.pages import BLANK, Line, Page, Style
from catalog.reports.printout import Printout
from catalog.reports.stationery import full_pages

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


def front_matter(book: Printout, contents: Sequence[Chapter]) -> str:
    width, height = paper.PAPERS[book.paper]
    context = {"book": book, "contents": contents, "width": width, "height": height}
    return render_to_string("reports/front_matter.html", context)


def as_html(leaves: Sequence[Leaf], first_number: int) -> str:
    """The leaves share one frame. If any is full, a page of stationery follows them."""
    frame = leaves[0].frame
    sheet = frame.sheet
    full = full_pages(leaves)
    pages = [
        _page(leaf) | {"number": first_number + place, "has_furniture": place not in full}
        for place, leaf in enumerate(leaves)
    ]
    if full:
        blank = Leaf(frame, [], [Page([BLANK] * sheet.depth)] * sheet.columns)
        pages.append(_page(blank) | {"has_furniture": True})
    context = {
        "sheet": sheet,
        "setting": _setting(frame),
        "margin": paper.SIDE_MARGIN,
        "top": paper.HEAD_ROOM,
        "title": shorten(frame.title, int(sheet.head_width / RUNNING_TITLE_ROOM)),
        "scope": shorten(frame.scope, int(sheet.head_width / FOOT_ROOM)),
        "imprint": shorten(frame.imprint, int(sheet.head_width / FOOT_ROOM)),
        "copies": [copy * sheet.column_pitch for copy in range(sheet.copies)],
        "column_heads": frame.layout.column_heads.rstrip(),
        "pages": pages,
    }
    return render_to_string("reports/print.html", context)


def _setting(frame: Frame) -> dict[str, float]:
    sheet = frame.sheet
    scale = sheet.type_size / SETTING_SIZE
    sizes = {style.value: size / scale for style, size in DISPLAY_SIZES.items()}
    return sizes | {
        # In small type, a letter must still fit between its blank lines.
        "letter": min(sizes["letter"], 2 * SETTING_SIZE),
        "scale": scale,
        "size": SETTING_SIZE,
        "line_height": sheet.line_height / scale,
        "width": frame.layout.width * SETTING_SIZE * paper.CHARACTER_WIDTH,
    }


def _page(leaf: Leaf) -> dict[str, object]:
    sheet = leaf.frame.sheet
    cell = sheet.character_width
    columns = []
    for place, column in enumerate(leaf.columns):
        left = place * sheet.column_pitch
        bands = [(left + start * cell, width * cell) for start, width in leaf.frame.layout.shaded]
        height = len(column.lines) * sheet.line_height
        lines = [Line(text.rstrip(), style) for text, style in column.lines]
        from_right = _from_the_right(lines, leaf.frame.layout.width)
        text = _marked_up(from_right or lines)
        place_on_page = {"left": left, "height": height, "bands": bands}
        columns.append(place_on_page | {"text": text, "from_right": bool(from_right)})
    return {
        "opening": _marked_up(leaf.opening),
        "first": shorten(leaf.first, int(sheet.head_width / GUIDE_ROOM)),
        "last": shorten(leaf.last, int(sheet.head_width / GUIDE_ROOM)),
        "top": paper.HEAD_ROOM + len(leaf.opening) * sheet.line_height,
        "columns": columns,
    }


def _from_the_right(lines: Sequence[Line], width: int) -> list[Line] | None:
    """The same lines, to be set flush right, if that takes fewer spaces: each costs a glyph."""
    if any(line.style in DISPLAY_SIZES for line in lines):
        return None
    turned = [Line(flush_left(text, width).lstrip(" "), style) for text, style in lines]
    is_shorter = sum(len(line.text) for line in turned) < sum(len(line.text) for line in lines)
    return turned if is_shorter else None


def _marked_up(lines: Iterable[Line]) -> SafeString:
    return mark_safe("\n".join(_line(*line) for line in lines))


def _line(text: str, style: Style) -> str:
    html = escape(text) if style in DISPLAY_SIZES else in_cells(text)
    return html if style is Style.PLAIN else f'<span class="{style}">{html}</span>'
