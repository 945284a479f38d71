"""Stacking entries one under another, and cutting them into the columns of pages.

Lengths are in ems.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from catalog.reports.layout import CONTINUED
from catalog.reports.typesetting.blocks import Block, Paragraph, TableRow
from catalog.reports.typesetting.entries import TypesetEntry
from catalog.reports.typesetting.line_breaks import shorten_to_width
from catalog.reports.typesetting.lines import LEADING, Line, Stroke
from catalog.reports.typesetting.spans import Face, make_bold, make_italic

MIN_LINES_AT_BREAK = 2  # On either side of the break, where an entry is split.
ENTRY_SPACE = 0.4
HEAD_SPACE = 1.1
LETTER_SCALE = 1.5
PART_SCALE = 1.3
MAX_PART_LINES = 3
MIN_BALANCED_DEPTH = 24  # A last page with less than this stays in one column.


class StackedEntry(NamedTuple):
    entry: TypesetEntry
    space: float  # Dropped at the head of a column.
    heads: list[Line]  # Never parted from the first lines.
    lines: list[Line]
    begins_part: bool = False
    begins_letter: bool = False
    is_continued: bool = False


@dataclass
class TypesetColumn:
    """The lines of one column, and the entries that they belong to, each with its top."""

    lines: list[tuple[float, Line]] = field(default_factory=list)
    entries: list[tuple[float, StackedEntry]] = field(default_factory=list)
    height: float = 0

    def add(self, stacked: StackedEntry, space: float, lines: Iterable[Line]) -> None:
        self.height += space
        self.entries.append((self.height, stacked))
        for line in lines:
            self.lines.append((self.height, line))
            self.height += line.height


def fill_pages(
    entries: Iterable[TypesetEntry], width: float, count: int, depths: Iterator[float]
) -> Iterator[list[TypesetColumn]]:
    """Yield each page's columns, at most `count`. Those of the last page are of like depth."""
    source = _stack_entries(entries, width)
    waiting: deque[StackedEntry] = deque()
    for depth in depths:
        total = sum(map(_measure_entry, waiting))
        while total <= 2 * depth * count and (stacked := next(source, None)):
            waiting.append(stacked)
            total += _measure_entry(stacked)
        if not waiting:
            return
        trial_depth = max(total / count, MIN_BALANCED_DEPTH)
        while trial_depth < depth:
            rest = waiting.copy()
            columns = _fill_columns(rest, width, count, trial_depth)
            if not rest:
                yield columns
                return
            trial_depth += LEADING
        yield _fill_columns(waiting, width, count, depth)


def _stack_entries(entries: Iterable[TypesetEntry], width: float) -> Iterator[StackedEntry]:
    previous = TypesetEntry([], "")
    for entry in entries:
        begins_part = bool(entry.part) and entry.part != previous.part
        begins_letter = bool(entry.letter) and (begins_part or entry.letter != previous.letter)
        heads = []
        space = ENTRY_SPACE if entry.spaced else 0
        if begins_part:
            heads += _set_part_head(entry.part, width)
            space = HEAD_SPACE
        if begins_letter:
            heads += Paragraph([make_bold(entry.letter)], scale=LETTER_SCALE).set_lines(width)
            heads.append(Line([], ENTRY_SPACE / 2))
            space = HEAD_SPACE
        heads += _set_blocks(entry.heading, width)
        lines = _set_blocks(entry.body, width)
        yield StackedEntry(entry, space, heads, lines, begins_part, begins_letter)
        previous = entry


def _set_part_head(part: str, width: float) -> list[Line]:
    name = shorten_to_width(part, (MAX_PART_LINES - 0.5) * width / PART_SCALE, Face.BOLD)
    lines = Paragraph([make_bold(name)], hang=0, scale=PART_SCALE).set_lines(width)
    return [*lines, Line([Stroke(0, width)], ENTRY_SPACE), Line([], ENTRY_SPACE)]


def _set_blocks(blocks: Iterable[Block], width: float) -> list[Line]:
    lines = []
    for block in blocks:
        lines += block.set_lines(width)
    return lines


def _fill_columns(
    waiting: deque[StackedEntry], width: float, count: int, depth: float
) -> list[TypesetColumn]:
    columns: list[TypesetColumn] = []
    while waiting and len(columns) < count:
        columns.append(_fill_column(waiting, width, depth))
    return columns


def _fill_column(waiting: deque[StackedEntry], width: float, depth: float) -> TypesetColumn:
    """Return a column of the first entries, and leave the rest waiting."""
    column = TypesetColumn()
    while waiting:
        stacked = waiting[0]
        space = stacked.space
        heads = stacked.heads
        lines = stacked.lines
        if not column.lines:
            space = 0
            heads = _set_repeated_heading(stacked, width, depth) + heads
        room = depth - column.height - space - _measure_lines(heads)
        taken = _count_fitting(lines, room)
        if taken == len(lines) and room >= 0:
            column.add(waiting.popleft(), space, heads + lines)
            continue
        taken = min(taken, len(lines) - MIN_LINES_AT_BREAK)
        if taken < MIN_LINES_AT_BREAK:
            if column.lines:
                break
            # What is deeper than a column cannot be kept whole.
            lines = stacked.heads + lines
            heads = []
            taken = max(_count_fitting(lines, depth), 1)
        column.add(waiting.popleft(), space, heads + lines[:taken])
        if lines[taken:]:
            waiting.appendleft(StackedEntry(stacked.entry, 0, [], lines[taken:], is_continued=True))
        break
    return column


def _set_repeated_heading(stacked: StackedEntry, width: float, depth: float) -> list[Line]:
    """Return the headings that began in an earlier column, unless they would crowd this one."""
    blocks = list(stacked.entry.under)
    if stacked.is_continued:
        blocks += stacked.entry.heading
    if not blocks:
        return []
    blocks[0] = _mark_as_continued(blocks[0])
    lines = _set_blocks(blocks, width)
    if _measure_lines(lines) > depth / 2:
        return []
    return lines


def _mark_as_continued(block: Paragraph | TableRow) -> Paragraph | TableRow:
    mark = make_italic(CONTINUED)
    if isinstance(block, Paragraph):
        return block._replace(spans=[*block.spans, mark])
    return block._replace(cells=[*block.cells[:-1], [*block.cells[-1], mark]])


def _count_fitting(lines: Sequence[Line], room: float) -> int:
    for count, line in enumerate(lines):
        room -= line.height
        if room < 0:
            return count
    return len(lines)


def _measure_lines(lines: Iterable[Line]) -> float:
    return sum([line.height for line in lines])


def _measure_entry(stacked: StackedEntry) -> float:
    return stacked.space + _measure_lines(stacked.heads) + _measure_lines(stacked.lines)
