"""The first page of a printout, without the rest. Of a book, the first page of its first index."""

from itertools import zip_longest

from catalog.reports.pagination import BLANK, Style, StyledLine
from catalog.reports.pdf.markup import render_pages
from catalog.reports.pdf.page_layout import PrintedPage, lay_out_pages
from catalog.reports.pdf.typesetter import typeset
from catalog.reports.plain_text import join_side_by_side
from catalog.reports.printout import Printout


def lay_out_first_page(printout: Printout) -> PrintedPage:
    """This uses up the printout, as an outlet does."""
    return next(lay_out_pages(next(printout.parts())))


def render_first_page_pdf(printout: Printout) -> bytes:
    return typeset(render_pages([lay_out_first_page(printout)], 1))


def list_first_page_lines(printout: Printout) -> list[StyledLine]:
    """As they stand on paper, the columns side by side. This needs no typesetter."""
    leaf = lay_out_first_page(printout)
    layout = leaf.frame.layout
    heads = [StyledLine(layout.column_heads, Style.HEADING)] if layout.column_heads else []
    lines = [*(line for line in leaf.opening if line.text), BLANK]
    for across in zip_longest(*(heads + each.lines for each in leaf.columns), fillvalue=BLANK):
        style = across[0].style if len({line.style for line in across}) == 1 else Style.PLAIN
        lines.append(
            StyledLine(join_side_by_side([line.text for line in across], layout.width), style)
        )
    return lines
