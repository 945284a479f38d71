"""The first page of a printout, for previews. A book shows that of its first index."""

from itertools import zip_longest

from catalog.reports.pagination import BLANK, Style, StyledLine
from catalog.reports.pdf.markup import render_pages
from catalog.reports.pdf.page_drawing import draw_pages
from catalog.reports.pdf.page_layout import PrintedPage, lay_out_pages
from catalog.reports.pdf.typeset_pages import lay_out_typeset_pages
from catalog.reports.pdf.typesetter import typeset
from catalog.reports.plain_text import join_side_by_side
from catalog.reports.printout import Printout


def lay_out_first_page(printout: Printout) -> PrintedPage:
    """Return the first page. This uses up the printout, as any output format does."""
    return next(lay_out_pages(next(printout.parts())))


def render_first_page_pdf(printout: Printout) -> bytes:
    part = next(printout.parts())
    if part.index.has_typeset_entries():
        pdf, _ = draw_pages([next(lay_out_typeset_pages(part)).page])
        return pdf
    return typeset(render_pages([lay_out_first_page(part)], 1))


def list_first_page_lines(printout: Printout) -> list[StyledLine]:
    """Return the first page's lines with its columns side by side, without typesetting it."""
    page = lay_out_first_page(printout)
    layout = page.frame.layout
    heads = []
    if layout.column_heads:
        heads.append(StyledLine(layout.column_heads, Style.HEADING))
    columns = [heads + column.lines for column in page.columns]

    lines = [line for line in page.opening if line.text]
    lines.append(BLANK)
    for row in zip_longest(*columns, fillvalue=BLANK):
        texts, styles = zip(*row, strict=True)
        style = styles[0] if len(set(styles)) == 1 else Style.PLAIN
        lines.append(StyledLine(join_side_by_side(list(texts), layout.width), style))
    return lines
