"""A printout as fixed-width text, which has no pages."""

from collections.abc import Iterator
from tempfile import TemporaryFile

from catalog.reports.fixed_width import fill, flush_left
from catalog.reports.pagination import make_blocks
from catalog.reports.pdf.paper import COLUMN_GAP
from catalog.reports.printout import Printout

MIN_OPENING_WIDTH = 72


def format_text_lines(printout: Printout) -> Iterator[str]:
    if printout.is_book and not printout.is_empty:
        yield from _format_book(printout)
        return
    for number, part in enumerate(printout.parts()):
        if number > 0:
            yield from ["", ""]
        yield from _format_index(part)


def join_side_by_side(texts: list[str], width: int) -> str:
    if len(texts) == 1:
        return texts[0]
    return "".join(flush_left(text, width + COLUMN_GAP) for text in texts).rstrip()


def _format_book(printout: Printout) -> Iterator[str]:
    """Yield the title, the contents and the parts of a book.

    The contents come first but are known last, so the parts wait in a file.
    """
    titles = []
    with TemporaryFile("w+", encoding="utf-8", newline="\n") as body:
        for part in printout.parts():
            titles.append(part.title)
            body.write("\n\n")
            body.writelines(f"{line}\n" for line in _format_index(part))
        yield from _format_opening(printout)
        yield "Contents"
        for number, title in enumerate(titles, 1):
            yield f"{number:3}. {title}"
        body.seek(0)
        for line in body:
            yield line.removesuffix("\n")


def _format_opening(printout: Printout) -> list[str]:
    width = max(printout.layout.width, MIN_OPENING_WIDTH)
    title = fill(printout.title.upper().split(), width)
    preamble = [line.text for line in printout.preamble(width)]
    return [*title, *preamble, ""]


def _format_index(printout: Printout) -> Iterator[str]:
    yield from _format_opening(printout)
    layout = printout.layout
    for text in _format_column(printout):
        yield join_side_by_side([text] * layout.copies, layout.width)


def _format_column(printout: Printout) -> Iterator[str]:
    if not printout.is_empty:
        yield printout.layout.column_heads
        yield "-" * printout.layout.width
    for _, space, heads, lines in make_blocks(printout.entries()):
        for line in space + heads + lines:
            yield line.text
