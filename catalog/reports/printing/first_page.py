"""The first page of a printout, without the rest. Of a book, the first page of its first index."""

from itertools import zip_longest

from catalog.reports.printing.leaves import Leaf, leaves_of
from catalog.reports.printing.markup import as_html
from catalog.reports.printing.pages import BLANK, Line, Style
from catalog.reports.printing.plain_text import side_by_side
from catalog.reports.printing.typesetter import typeset
from catalog.reports.printout import Printout


def first_leaf(printout: Printout) -> Leaf:
    """This uses up the printout, as an outlet does."""
    return next(leaves_of(next(printout.parts())))


def first_page_pdf(printout: Printout) -> bytes:
    return typeset(as_html([first_leaf(printout)], 1))


def first_page_lines(printout: Printout) -> list[Line]:
    """As they stand on paper, the columns side by side. This needs no typesetter."""
    leaf = first_leaf(printout)
    layout = leaf.frame.layout
    heads = [Line(layout.column_heads, Style.HEADING)] if layout.column_heads else []
    lines = [*(line for line in leaf.opening if line.text), BLANK]
    for across in zip_longest(*(heads + each.lines for each in leaf.columns), fillvalue=BLANK):
        style = across[0].style if len({line.style for line in across}) == 1 else Style.PLAIN
        lines.append(Line(side_by_side([line.text for line in across], layout.width), style))
    return lines
