"""The background that most pages of an index share: typeset once, and laid under each page.

Set afresh on every page, the rules, column heads and foot take a fifth of WeasyPrint's time.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from catalog.reports.pdf.page_layout import PrintedPage

if TYPE_CHECKING:
    import pikepdf

MAX_LINES_SHORT = 8  # A column that lacks this many lines still counts as full.


def find_full_pages(leaves: Sequence[PrintedPage]) -> list[int]:
    """Return the positions of the pages that the background fits: no title, all columns full."""
    return [position for position, page in enumerate(leaves) if _is_full(page)]


def _is_full(page: PrintedPage) -> bool:
    sheet = page.frame.sheet
    min_lines = sheet.depth - MAX_LINES_SHORT
    full_columns = [column for column in page.columns if len(column.lines) >= min_lines]
    return not page.opening and len(full_columns) == sheet.columns


def apply_background(gathering: "pikepdf.Pdf", places: Sequence[int]) -> None:
    """Remove a batch's last page, which is the background, and draw it under these pages.

    This works because all the pages of a batch share their fonts.
    """
    if not places:
        return
    save_state = gathering.make_stream(b"q\n")
    restore_state = gathering.make_stream(b"\nQ\n")
    background = gathering.pages[-1].Contents
    for position in places:
        page = gathering.pages[position]
        page.Contents = [save_state, background, restore_state, page.Contents]
    del gathering.pages[-1]
