"""Setting entries one under another, and cutting them into pages."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import chain, repeat
from typing import NamedTuple

from catalog.reports.layout import CONTINUED, Entry

FEWEST_LINES_APART = 2  # Of an entry that is split, on either side of the break.


class Style(StrEnum):
    PLAIN = "plain"
    HEADING = "heading"
    LETTER = "letter"
    PART = "part"
    TITLE = "title"
    NOTE = "note"


class Line(NamedTuple):
    text: str
    style: Style = Style.PLAIN


BLANK = Line("")


class Block(NamedTuple):
    entry: Entry
    space: list[Line]  # Dropped at the head of a page.
    heads: list[Line]  # Never parted from the first lines.
    lines: list[Line]


@dataclass
class Page:
    """The lines of a page, or of one of its columns."""

    lines: list[Line] = field(default_factory=list)
    first: str = ""
    last: str = ""

    def add(self, lines: Iterable[Line], guide: str) -> None:
        self.lines += lines
        self.first = self.first or guide
        self.last = guide


def blocks(entries: Iterable[Entry]) -> Iterator[Block]:
    """The entries with their space, and with a head wherever a part or a letter begins."""
    previous = Entry([], "")
    for entry in entries:
        heads = []
        if entry.part and entry.part != previous.part:
            heads += [BLANK, Line(entry.part, Style.PART)]
        if entry.letter and (heads or entry.letter != previous.letter):
            heads += [BLANK, Line(entry.letter, Style.LETTER), BLANK]
        is_apart = heads or entry.spaced or previous.spaced
        space = [BLANK] if is_apart and (previous.lines or previous.heading) else []
        heads += [Line(text, Style.HEADING) for text in entry.heading]
        yield Block(entry, space, heads, [Line(text) for text in entry.lines])
        previous = entry


def paginate(entries: Iterable[Entry], depth: int, at_first: Iterable[int] = ()) -> Iterator[Page]:
    """Pages, or columns, of at most `depth` lines. Those under a title have their own depths."""
    depths = chain(at_first, repeat(depth))
    page, depth = Page(), next(depths)
    for entry, space, heads, lines in blocks(entries):
        while True:
            above = space + heads if page.lines else heads
            room = depth - len(page.lines) - len(above)
            if len(lines) <= room:
                page.add(above + lines, entry.guide)
                break
            taken = min(room, len(lines) - FEWEST_LINES_APART)
            if taken >= FEWEST_LINES_APART:
                page.add(above + lines[:taken], entry.guide)
                heads, lines = _continued(entry), lines[taken:]
            elif not page.lines:
                # A heading as deep as the page cannot be kept whole, let alone repeated.
                lines, heads = heads + lines, []
                entry = entry._replace(heading=())
                continue
            yield page
            page, depth = Page(), next(depths)
    if page.lines:
        yield page


def _continued(entry: Entry) -> list[Line]:
    texts = [*entry.heading[:-1], entry.heading[-1] + CONTINUED] if entry.heading else []
    return [Line(text, Style.HEADING) for text in texts]
