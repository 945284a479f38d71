"""Typesetting many fixed-width lines as one, and moving them apart in the finished PDF.

WeasyPrint spends more on each line box, and on runs of spaces, than on the words. So a column
reaches it as one long joined line, with a mark before each piece. It shapes and draws that line,
and `position_pieces` then moves each piece to its place. Free of Django, like the typesetter.
"""

import io
import re
from collections.abc import Iterable, Iterator
from typing import Any

MARK = "\u2423"  # The sign for a blank. Any rare glyph of both fixed-width fonts would do.
PIXELS_PER_POINT = 4 / 3

_PIECE = re.compile(r"[^ ]+(?: {1,3}[^ ]+)* ?")
_PLACES = re.compile(r'data-places="([^"]*)"')
_MARK_IN_FONT = re.compile(rf"<([0-9a-f]{{4}})> <{ord(MARK):04x}>".encode(), re.IGNORECASE)

# In pixels from the start of a joined line. None starts the next joined line.
Offset = tuple[float, float] | None


def split_into_pieces(line: str) -> Iterator[tuple[int, str]]:
    """Yield the start and the text of each stretch between wide gaps."""
    for match in _PIECE.finditer(line):
        yield match.start(), match[0]


def make_joined_line(html: str, places: Iterable[tuple[float, float]], height: float) -> str:
    """Return the HTML of a joined line.

    `html` has a mark for each of the places, which are in points like the height.
    """
    offsets = " ".join(f"{x * PIXELS_PER_POINT:.2f},{y * PIXELS_PER_POINT:.2f}" for x, y in places)
    return f'<div style="height: {height}pt" data-places="{offsets}">{MARK}{html}</div>'


def position_pieces(pdf: bytes, html: str) -> bytes:
    """Return the PDF made from `html`, with the pieces of its joined lines in their places."""
    import pikepdf  # Slow to load, and most commands never need it.

    offsets = _read_offsets(html)
    if not offsets:
        return pdf
    remaining_offsets = iter(offsets)
    output = io.BytesIO()
    with pikepdf.open(io.BytesIO(pdf)) as document:
        marks = _find_marks(document.pages[0].Resources.Font)  # The pages share their fonts.
        for page in document.pages:
            steps = _replace_marks(pikepdf.parse_content_stream(page), marks, remaining_offsets)
            page.Contents = document.make_stream(pikepdf.unparse_content_stream(list(steps)))
        if list(remaining_offsets):
            raise RuntimeError("WeasyPrint has drawn fewer marks than the joined lines have.")
        document.save(output)
    return output.getvalue()


def _read_offsets(html: str) -> list[Offset]:
    offsets: list[Offset] = []
    for attribute in _PLACES.findall(html):
        offsets.append(None)
        for pair in attribute.split():
            x, _, y = pair.partition(",")
            offsets.append((float(x), float(y)))
    return offsets


def _find_marks(fonts: Any) -> dict[str, bytes]:
    """Return the glyph of the mark in each font that has it, by the font's name."""
    marks = {}
    for name, font in fonts.items():
        if "/ToUnicode" not in font:
            continue
        match = _MARK_IN_FONT.search(font.ToUnicode.read_bytes())
        if match:
            marks[name] = bytes.fromhex(match[1].decode())
    return marks


def _replace_marks(steps: Any, marks: dict[str, bytes], offsets: Iterator[Offset]) -> Iterator[Any]:
    """Yield a page's drawing steps, with a move to the next offset instead of each mark."""
    from pikepdf import Array, Operator, String

    move = Operator("Tm")
    show = Operator("TJ")
    mark = None
    matrix = [0.0] * 6
    origin = (0.0, 0.0)
    for step in steps:
        operator = str(step.operator)
        if operator == "Tf":  # A change of font.
            mark = marks.get(str(step.operands[0]))
        elif operator == "Tm":
            matrix = [float(number) for number in step.operands]
        if operator != "TJ" or mark is None:
            yield step
            continue
        pending: list[Any] = []
        for item in step.operands[0]:
            if not isinstance(item, String):  # A number, which adjusts the spacing.
                pending.append(item)
                continue
            first, *others = _split_at_mark(bytes(item), mark)
            pending.append(first)
            for glyphs in others:
                if any(pending):
                    yield [Array(pending)], show
                offset = next(offsets)
                if offset is None:
                    origin = matrix[4], matrix[5]
                else:
                    yield [*matrix[:4], origin[0] + offset[0], origin[1] + offset[1]], move
                pending = [glyphs]
        if any(pending):
            yield [Array(pending)], show


def _split_at_mark(glyphs: bytes, mark: bytes) -> list[bytes]:
    """Split two-byte glyphs at the mark. The same bytes across two glyphs are no mark."""
    pieces = glyphs.decode("utf-16-be", "surrogatepass").split(mark.decode("utf-16-be"))
    return [piece.encode("utf-16-be", "surrogatepass") for piece in pieces]
