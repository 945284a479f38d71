"""Measuring and cutting fixed-width text, where a character takes no, one or two cells."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache

# A short cut past the commonest characters: Latin, Greek, Cyrillic, quotes and subscripts.
_NOT_ONE_CELL = re.compile(r"[^ -\xac\xae-\u02ff\u0370-\u0482\u2010-\u2027\u2070-\u209c]")


@cache
def _count_cells(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    if unicodedata.east_asian_width(character) in "WF":
        return 2
    return 1


def measure_width(text: str) -> int:
    """Return the number of cells that the text takes."""
    if text.isascii() or not _NOT_ONE_CELL.search(text):
        return len(text)
    return sum(map(_count_cells, text))


def measure_column(texts: Iterable[str], minimum: int, maximum: int) -> int:
    """Return the width of the widest text, ignoring any that is wider than the maximum."""
    column_width = minimum
    for width in map(measure_width, texts):
        if column_width < width <= maximum:
            column_width = width
    return column_width


def take_start(text: str, width: int) -> str:
    """Return as much of the start of the text as fits the width."""
    if text.isascii() or not _NOT_ONE_CELL.search(text):
        return text[: max(width, 0)]
    for position, character in enumerate(text):
        width -= _count_cells(character)
        if width < 0:
            return text[:position]
    return text


def take_end(text: str, width: int) -> str:
    """Return as much of the end of the text as fits the width."""
    return take_start(text[::-1], width)[::-1]


def shorten(text: str, width: int) -> str:
    """Cut the text to the width, with an ellipsis if anything is lost."""
    if measure_width(text) <= width:
        return text
    return take_start(text, width - 1).rstrip() + "…"


def flush_left(text: str, width: int) -> str:
    return text + " " * (width - measure_width(text))


def flush_right(text: str, width: int) -> str:
    return " " * (width - measure_width(text)) + text


def fill(pieces: Iterable[str], width: int, lead: str = "") -> list[str]:
    """Wrap the pieces into lines, the first after `lead` and the rest indented to match.

    A piece is broken only if it is longer than a line.
    """
    indent = measure_width(lead)
    room = width - indent
    lines: list[str] = []
    for piece in pieces:
        if lines and measure_width(lines[-1]) + 1 + measure_width(piece) <= room:
            lines[-1] += " " + piece
            continue
        while measure_width(piece) > room:
            lines.append(take_start(piece, room) or piece[0])
            piece = piece[len(lines[-1]) :]
        lines.append(piece)
    prefix = lead
    for number, line in enumerate(lines):
        lines[number] = prefix + line
        prefix = " " * indent
    return lines


def fold_line(line: str, width: int) -> list[str]:
    """Break a line that is too wide into several, all but the first flush right."""
    lines = []
    while measure_width(line) > width:
        kept = take_start(line, width) or line[0]
        space = line.rfind(" ", len(kept) // 2, len(kept) + 1)
        if space > 0:
            kept = kept[:space]
        lines.append(kept)
        line = line[len(kept) :].strip()
    if line or not lines:
        lines.append(line)
    first, *rest = lines
    return [first.rstrip(), *(flush_right(text, width) for text in rest)]


def add_commas(items: Iterable[str]) -> list[str]:
    """Return the items as pieces for `fill`, with a comma after all but the last."""
    *most, last = items
    return [f"{item}," for item in most] + [last]
