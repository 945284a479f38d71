"""What an index hands over for printing: its layout, and entries as lines of fixed width."""

from collections.abc import Sequence
from typing import NamedTuple

CONTINUED = " (continued)"


class Layout(NamedTuple):
    """The shape that all the lines of an index share."""

    width: int
    column_heads: str = ""
    legend: str = ""  # One short sentence on how to read the page.
    shaded: Sequence[tuple[float, float]] = ()  # Start and width of each band, in characters.
    columns: int = 0  # The most to set on a page; 0 for as many as the paper has room for.
    copies: int = 1  # With 2, a page has one column twice, side by side.


class IndexEntry(NamedTuple):
    """One entry of an index. Its heading is repeated on each page that it runs on to."""

    lines: Sequence[str]
    guide: str  # What the running head calls it.
    heading: Sequence[str] = ()  # Each line leaves room for CONTINUED.
    letter: str = ""  # A new letter gets a head and a bookmark.
    part: str = ""  # Names the alphabet, in an index that has several.
    spaced: bool = False  # Set off from its neighbours by a blank line.
