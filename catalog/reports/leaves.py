"""Pages with all that is printed around them, as HTML for the typesetter."""

from collections.abc import Iterator, Sequence
from html import escape
from typing import NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from catalog.reports import paper
from catalog.reports.layout import Layout
from catalog.reports.measure import shorten
from catalog.reports.pages import BLANK, Line, Page, Style, paginate
from catalog.reports.printout import Printout

LONGEST_GUIDE, LONGEST_SCOPE = 30, 70


class Frame(NamedTuple):
    """What the pages of one index share."""

    title: str
    imprint: str
    scope: str
    layout: Layout
    sheet: paper.Sheet


class Leaf(NamedTuple):
    frame: Frame
    page: Page
    opening: int  # How many of its lines are the title and the preamble.


def leaves_of(printout: Printout) -> Iterator[Leaf]:
    title, layout = printout.index.title, printout.layout
    sheet = paper.sheet_for(layout.width, printout.paper)
    frame = Frame(title, printout.imprint, shorten(printout.scope, LONGEST_SCOPE), layout, sheet)
    # The opening's last two lines are left free for the column heads.
    preamble = printout.preamble()[: sheet.depth // 2]
    opening = [Line(title, Style.TITLE), BLANK, *preamble, BLANK, BLANK, BLANK]
    for number, page in enumerate(paginate(printout.entries(), sheet.depth, opening)):
        yield Leaf(frame, page, 0 if number else len(opening))


def as_html(leaves: Sequence[Leaf], first_number: int) -> str:
    """The leaves share one frame. Each becomes one preformatted block, which is quick to set."""
    frame = leaves[0].frame
    sheet = frame.sheet
    pages = [
        {
            "number": number,
            "opens": bool(opening),
            "has_entries": len(page.lines) > opening,
            "first": shorten(page.first, LONGEST_GUIDE),
            "last": shorten(page.last, LONGEST_GUIDE),
            "columns_top": paper.HEAD_ROOM + opening * sheet.line_height,
            "columns_height": (len(page.lines) - opening) * sheet.line_height,
            "text": _marked_up(page.lines),
        }
        for number, (_, page, opening) in enumerate(leaves, first_number)
    ]
    bands = [
        {"left": start * sheet.character_width, "width": width * sheet.character_width}
        for start, width in frame.layout.shaded
    ]
    return render_to_string(
        "reports/print.html",
        {"frame": frame, "sheet": sheet, "top": paper.HEAD_ROOM, "bands": bands, "pages": pages},
    )


def _marked_up(lines: Sequence[Line]) -> SafeString:
    return mark_safe(
        "\n".join(
            escape(text) if style is Style.PLAIN else f'<span class="{style}">{escape(text)}</span>'
            for text, style in lines
        )
    )
