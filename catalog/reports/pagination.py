"""Setting entries one under another, and cutting them into pages."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import chain, repeat
from typing import NamedTuple

from catalog.reports.layout import CONTINUED, IndexEntry

MIN_LINES_AT_BREAK = 2  # Of an entry that is split, on either side of the break.


class Style(StrEnum):
    PLAIN = "plain"
    HEADING = "heading"
    LETTER = "letter"
    PART = "part"
    TITLE = "title"
    NOTE = "note"


class StyledLine(NamedTuple):
    text: str
    style: Style = Style.PLAIN


BLANK = StyledLine("")


class EntryBlock(NamedTuple):
    entry: IndexEntry
    space: list[StyledLine]  # Dropped at the head of a page.
    heads: list[StyledLine]  # Never parted from the first lines.
    lines: list[StyledLine]


@dataclass
class Column:
    """The lines of a page, or of one of its columns."""

    lines: list[StyledLine] = field(default_factory=list)
    first: str = ""
    last: str = ""

    def add(self, lines: Iterable[StyledLine], guide: str) -> None:
        self.lines += lines
        self.first = self.first or guide
        self.last = guide


def make_blocks(entries: Iterable[IndexEntry]) -> Iterator[EntryBlock]:
    """The entries with their space, and with a head wherever a part or a letter begins."""
    previous = IndexEntry([], "")
    for entry in entries:
        heads = []
        if entry.part and entry.part != previous.part:
            heads += [BLANK, StyledLine(entry.part, Style.PART)]
        if entry.letter and (heads or entry.letter != previous.letter):
            heads += [BLANK, StyledLine(entry.letter, Style.LETTER), BLANK]
        is_apart = heads or entry.spaced or previous.spaced
        space = [BLANK] if is_apart and (previous.lines or previous.heading) else []
        heads += [StyledLine(text, Style.HEADING) for text in entry.heading]
        yield EntryBlock(entry, space, heads, [StyledLine(text) for text in entry.lines])
        previous = entry


def paginate(
    entries: Iterable[IndexEntry], depth: int, at_first: Iterable[int] = ()
) -> Iterator[Column]:
    """Pages, or columns, of at most `depth` lines. Those under a title have their own depths."""
    depths = chain(at_first, repeat(depth))
    page, depth = Column(), next(depths)
    for entry, space, heads, lines in make_blocks(entries):
        while True:
            above = space + heads if page.lines else heads
            room = depth - len(page.lines) - len(above)
            if len(lines) <= room:
                page.add(above + lines, entry.guide)
                break
            taken = min(room, len(lines) - MIN_LINES_AT_BREAK)
            if taken >= MIN_LINES_AT_BREAK:
                page.add(above + lines[:taken], entry.guide)
                heads, lines = _continued(entry), lines[taken:]
            elif not page.lines:
                # A heading as deep as the page cannot be kept whole, let alone repeated.
                lines, heads = heads + lines, []
                entry = entry._replace(heading=())
                continue
            yield page
            page, depth = Column(), next(depths)
    if page.lines:
        yield page


def _continued(entry: IndexEntry) -> list[StyledLine]:
    texts = [*entry.heading[:-1], entry.heading[-1] + CONTINUED] if entry.heading else []
    return [StyledLine(text, Style.HEADING) for text in texts]
