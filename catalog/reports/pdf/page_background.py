"""What most pages of an index have alike is typeset once, and laid under each of them.

Set afresh on every page, the rules, column heads and foot take a fifth of WeasyPrint's time.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from catalog.reports.pdf.page_layout import PrintedPage

if TYPE_CHECKING:
    import pikepdf

MAX_LINES_SHORT = 8  # Of a column that still counts as full.


def find_full_pages(leaves: Sequence[PrintedPage]) -> list[int]:
    """The places of the leaves that stationery fits: with no title, and every column full."""
    return [place for place, leaf in enumerate(leaves) if _is_full(leaf)]


def _is_full(leaf: PrintedPage) -> bool:
    sheet = leaf.frame.sheet
    full = [each for each in leaf.columns if len(each.lines) >= sheet.depth - MAX_LINES_SHORT]
    return not leaf.opening and len(full) == sheet.columns


def apply_background(gathering: "pikepdf.Pdf", places: Sequence[int]) -> None:
    """The gathering's last page is the stationery. All its pages share their fonts."""
    if not places:
        return
    save, restore = gathering.make_stream(b"q\n"), gathering.make_stream(b"\nQ\n")
    stationery = gathering.pages[-1].Contents
    for place in places:
        page = gathering.pages[place]
        page.Contents = [save, stationery, restore, page.Contents]
    del gathering.pages[-1]
