"""What an index hands over to be set in proportional type. Lengths are in ems."""

from collections.abc import Sequence
from typing import NamedTuple

from catalog.reports.typesetting.blocks import Block, Paragraph, TableRow
from catalog.reports.typesetting.spans import Span

MAX_RUN_IN_SPANS = 12


class PageStyle(NamedTuple):
    """The shape of an index's pages. They get as many columns of `width` as fit."""

    width: float  # The least that a column needs.
    heads: Block | None = None  # Above each column.
    legend: str = ""  # One short sentence on how to read the page.
    type_size: float = 9  # In points.
    smallest_type: float = 8  # The type shrinks as far as this for the sake of another column.
    columns: int = 4  # The most to set on a page.
    copies: int = 1  # With 2, each half of a page is the same.
    bands: Sequence[tuple[float, float]] = ()  # Start and width, as shares of a column's width.


class TypesetEntry(NamedTuple):
    """One entry of an index. Its heading is repeated in each column that it runs on to."""

    body: Sequence[Block]
    guide: str  # What the running head calls it.
    heading: Sequence[Paragraph | TableRow] = ()
    letter: str = ""  # A new letter gets a head, a bookmark and a thumb tab.
    part: str = ""  # Names the alphabet, in an index that has several.
    spaced: bool = False  # Set off from the entry above it.
    under: Sequence[Paragraph | TableRow] = ()  # An earlier heading, to repeat atop a column.
    anchor: str = ""  # The accession number whose links lead here.


def make_run_in_entry(name: Span, numbers: Sequence[Span], letter: str) -> TypesetEntry:
    """Return a name with its numbers after it. Many go beneath it, so that it can be repeated."""
    if len(numbers) <= MAX_RUN_IN_SPANS:
        return TypesetEntry([Paragraph([name, Span("  "), *numbers])], name.text, letter=letter)
    body = [Paragraph(numbers, indent=1, hang=0)]
    return TypesetEntry(body, name.text, [Paragraph([name], hang=2)], letter)
