"""Setting many fixed-width lines as one, and cutting them apart in the finished PDF.

WeasyPrint spends more on each line box, and on runs of spaces, than on the words. So a column
reaches it as one long line, a galley, with a mark before each piece. It shapes and draws the
galley, and `cut` then moves each piece to its place. Free of Django, like the typesetter.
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

Offset = tuple[float, float] | None  # From the galley's start, in pixels. None starts a galley.


def split_into_pieces(line: str) -> Iterator[tuple[int, str]]:
    """Each stretch between wide gaps, with the index at which it starts."""
    return ((found.start(), found[0]) for found in _PIECE.finditer(line))


def make_joined_line(html: str, places: Iterable[tuple[float, float]], height: float) -> str:
    """`html` has a mark for each of the places, which are in points like the height."""
    listed = " ".join(f"{x * PIXELS_PER_POINT:.2f},{y * PIXELS_PER_POINT:.2f}" for x, y in places)
    return f'<div style="height: {height}pt" data-places="{listed}">{MARK}{html}</div>'


def position_pieces(pdf: bytes, html: str) -> bytes:
    import pikepdf  # Slow to load, and most commands never need it.

    places = [place for listed in _PLACES.findall(html) for place in (None, *_read(listed))]
    if not places:
        return pdf
    remaining, output = iter(places), io.BytesIO()
    with pikepdf.open(io.BytesIO(pdf)) as book:
        marks = _marks_by_font(book.pages[0].Resources.Font)  # The pages share their fonts.
        for page in book.pages:
            steps = _placed(pikepdf.parse_content_stream(page), marks, remaining)
            page.Contents = book.make_stream(pikepdf.unparse_content_stream(list(steps)))
        if list(remaining):
            raise RuntimeError("WeasyPrint has drawn fewer marks than the galleys have.")
        book.save(output)
    return output.getvalue()


def _read(listed: str) -> Iterator[Offset]:
    return ((float(x), float(y)) for x, _, y in (each.partition(",") for each in listed.split()))


def _marks_by_font(fonts: Any) -> dict[str, bytes]:
    found = {
        name: _MARK_IN_FONT.search(font.ToUnicode.read_bytes())
        for name, font in fonts.items()
        if "/ToUnicode" in font
    }
    return {name: bytes.fromhex(each[1].decode()) for name, each in found.items() if each}


def _placed(steps: Any, marks: dict[str, bytes], places: Iterator[Offset]) -> Iterator[Any]:
    """The page's drawing, with a move to the next place instead of each mark."""
    from pikepdf import Array, Operator, String

    move, show = Operator("Tm"), Operator("TJ")
    mark, matrix, origin = None, [0.0] * 6, (0.0, 0.0)
    for step in steps:
        operator = str(step.operator)
        if operator == "Tf":
            mark = marks.get(str(step.operands[0]))
        elif operator == "Tm":
            matrix = [float(number) for number in step.operands]
        if operator != "TJ" or mark is None:
            yield step
            continue
        shown: list[Any] = []
        for item in step.operands[0]:
            first, *others = _split(bytes(item), mark) if isinstance(item, String) else [item]
            shown.append(first)
            for glyphs in others:
                if any(shown):
                    yield [Array(shown)], show
                if (place := next(places)) is None:
                    origin = matrix[4], matrix[5]
                else:
                    yield [*matrix[:4], origin[0] + place[0], origin[1] + place[1]], move
                shown = [glyphs]
        if any(shown):
            yield [Array(shown)], show


def _split(glyphs: bytes, mark: bytes) -> list[bytes]:
    """A glyph takes two bytes, so the same two across a pair of glyphs are no mark."""
    pieces = glyphs.decode("utf-16-be", "surrogatepass").split(mark.decode("utf-16-be"))
    return [piece.encode("utf-16-be", "surrogatepass") for piece in pieces]
