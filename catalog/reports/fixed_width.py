"""Measuring and cutting fixed-width text, where a character takes no, one or two cells."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache

# A short cut past the commonest characters: Latin, Greek, Cyrillic, quotes and subscripts.
_NOT_ONE_CELL = re.compile(r"[^ -\xac\xae-\u02ff\u0370-\u0482\u2010-\u2027\u2070-\u209c]")


@cache
def _cells(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


def measure_width(text: str) -> int:
    if text.isascii() or not _NOT_ONE_CELL.search(text):
        return len(text)
    return sum(map(_cells, text))


def take_start(text: str, width: int) -> str:
    """As much of the start as fits."""
    if text.isascii() or not _NOT_ONE_CELL.search(text):
        return text[: max(width, 0)]
    for position, character in enumerate(text):
        width -= _cells(character)
        if width < 0:
            return text[:position]
    return text


def take_end(text: str, width: int) -> str:
    """As much of the end as fits."""
    return take_start(text[::-1], width)[::-1]


def shorten(text: str, width: int) -> str:
    return text if measure_width(text) <= width else take_start(text, width - 1).rstrip() + "…"


def flush_left(text: str, width: int) -> str:
    return text + " " * (width - measure_width(text))


def flush_right(text: str, width: int) -> str:
    return " " * (width - measure_width(text)) + text


def fill(pieces: Iterable[str], width: int, lead: str = "") -> list[str]:
    """Lines that hang from the lead. A piece is broken only if it is longer than a line."""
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
    return [(" " * indent if number else lead) + line for number, line in enumerate(lines)]


def fold_line(line: str, width: int) -> list[str]:
    """A line that is too wide runs on in further lines, flush right."""
    lines = []
    while measure_width(line) > width:
        kept = take_start(line, width) or line[0]
        space = line.rfind(" ", len(kept) // 2, len(kept) + 1)
        lines.append(kept[:space] if space > 0 else kept)
        line = line[len(lines[-1]) :].strip()
    first, *rest = [*lines, line] if line or not lines else lines
    return [first.rstrip(), *(flush_right(each, width) for each in rest)]


def add_commas(items: Iterable[str]) -> list[str]:
    """Pieces for `fill`, with commas between them."""
    *most, last = items
    return [f"{item}," for item in most] + [last]
