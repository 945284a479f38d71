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


def width_of(text: str) -> int:
    if text.isascii() or not _NOT_ONE_CELL.search(text):
        return len(text)
    return sum(map(_cells, text))


def start_of(text: str, width: int) -> str:
    """As much of the start as fits."""
    if text.isascii() or not _NOT_ONE_CELL.search(text):
        return text[: max(width, 0)]
    for position, character in enumerate(text):
        width -= _cells(character)
        if width < 0:
            return text[:position]
    return text


def end_of(text: str, width: int) -> str:
    """As much of the end as fits."""
    return start_of(text[::-1], width)[::-1]


def shorten(text: str, width: int) -> str:
    return text if width_of(text) <= width else start_of(text, width - 1).rstrip() + "…"


def flush_left(text: str, width: int) -> str:
    return text + " " * (width - width_of(text))


def flush_right(text: str, width: int) -> str:
    return " " * (width - width_of(text)) + text


def fill(pieces: Iterable[str], width: int, lead: str = "") -> list[str]:
    """Lines that hang from the lead. A piece is broken only if it is longer than a line."""
    indent = width_of(lead)
    room = width - indent
    lines: list[str] = []
    for piece in pieces:
        if lines and width_of(lines[-1]) + 1 + width_of(piece) <= room:
            lines[-1] += " " + piece
            continue
        while width_of(piece) > room:
            lines.append(start_of(piece, room) or piece[0])
            piece = piece[len(lines[-1]) :]
        lines.append(piece)
    return [(" " * indent if number else lead) + line for number, line in enumerate(lines)]


def folded(line: str, width: int) -> list[str]:
    """A line that is too wide runs on in further lines, flush right."""
    lines = []
    while width_of(line) > width:
        kept = start_of(line, width) or line[0]
        space = line.rfind(" ", len(kept) // 2, len(kept) + 1)
        lines.append(kept[:space] if space > 0 else kept)
        line = line[len(lines[-1]) :].strip()
    first, *rest = [*lines, line] if line or not lines else lines
    return [first.rstrip(), *(flush_right(each, width) for each in rest)]


def listed(items: Iterable[str]) -> list[str]:
    """Pieces for `fill`, with commas between them."""
    *most, last = items
    return [f"{item}," for item in most] + [last]
