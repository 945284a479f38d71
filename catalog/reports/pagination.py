"""Stacking entries one under another, and cutting them into columns."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import chain, repeat
from typing import NamedTuple

from catalog.reports.layout import CONTINUED, IndexEntry

MIN_LINES_AT_BREAK = 2  # On either side of the break, where an entry is split.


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
    """The lines of one column of a page, with the guides of its first and last entries."""

    lines: list[StyledLine] = field(default_factory=list)
    first: str = ""
    last: str = ""

    def add(self, lines: Iterable[StyledLine], guide: str) -> None:
        self.lines += lines
        self.first = self.first or guide
        self.last = guide


def make_blocks(entries: Iterable[IndexEntry]) -> Iterator[EntryBlock]:
    """Yield each entry with the space above it, and a head where a part or a letter begins."""
    previous = IndexEntry([], "")
    for entry in entries:
        heads = []
        if entry.part and entry.part != previous.part:
            heads += [BLANK, StyledLine(entry.part, Style.PART)]
        if entry.letter and (heads or entry.letter != previous.letter):
            heads += [BLANK, StyledLine(entry.letter, Style.LETTER), BLANK]
        space = []
        is_apart = heads or entry.spaced or previous.spaced
        if is_apart and (previous.lines or previous.heading):
            space.append(BLANK)
        for text in entry.heading:
            heads.append(StyledLine(text, Style.HEADING))
        yield EntryBlock(entry, space, heads, [StyledLine(text) for text in entry.lines])
        previous = entry


def paginate(
    entries: Iterable[IndexEntry], depth: int, at_first: Iterable[int] = ()
) -> Iterator[Column]:
    """Yield columns of at most `depth` lines. `at_first` has the depths of those under a title."""
    depths = chain(at_first, repeat(depth))
    column = Column()
    depth = next(depths)
    for entry, space, heads, lines in make_blocks(entries):
        while True:
            above = space + heads if column.lines else heads
            room = depth - len(column.lines) - len(above)
            if len(lines) <= room:
                column.add(above + lines, entry.guide)
                break
            taken = min(room, len(lines) - MIN_LINES_AT_BREAK)
            if taken >= MIN_LINES_AT_BREAK:
                column.add(above + lines[:taken], entry.guide)
                heads = _make_continued_heading(entry)
                lines = lines[taken:]
            elif not column.lines:
                # A heading as deep as the page cannot be kept whole, let alone repeated.
                lines = heads + lines
                heads = []
                entry = entry._replace(heading=())
                continue
            yield column
            column = Column()
            depth = next(depths)
    if column.lines:
        yield column


def _make_continued_heading(entry: IndexEntry) -> list[StyledLine]:
    if not entry.heading:
        return []
    texts = [*entry.heading[:-1], entry.heading[-1] + CONTINUED]
    return [StyledLine(text, Style.HEADING) for text in texts]
