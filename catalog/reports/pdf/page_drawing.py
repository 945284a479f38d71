"""Making up pages from a galley. Free of Django, like the typesetter."""

import gc
import io
import pickle
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from catalog.reports.pdf.galley import (
    GALLEY_SIZE,
    PICTURE_PAGE_SIZE,
    PICTURE_UNITS_PER_EM,
    Galley,
    GalleyText,
)
from catalog.reports.pdf.page_model import BLACK, Link, Page, PlacedLine
from catalog.reports.pdf.typesetter import typeset
from catalog.reports.typesetting.lines import DESCENT, Figures, Image, Piece, Stroke
from catalog.reports.typesetting.metrics import measure_text
from catalog.reports.typesetting.spans import Face, make_printable

if TYPE_CHECKING:
    import pikepdf

RULE_WIDTH = 0.35  # In points.
DOT_PITCH = 4  # In points, across the whole page, so that dots stand under one another.
DOT_WIDTH = 0.7
LINKS_SUFFIX = ".links"


def draw_pages(pages: Sequence[Page], has_links: bool = False) -> tuple[bytes, list[list[Link]]]:
    """Return the pages as a PDF, and where their accession numbers stand if that is wanted."""
    import pikepdf  # Slow to load, and most commands never need it.

    galley = Galley(_list_texts(pages), _list_images(pages))
    output = io.BytesIO()
    links = []
    with pikepdf.open(io.BytesIO(typeset(galley.make_html()))) as pdf:
        galley.read(pdf.pages[0].Contents.read_bytes().decode("latin-1"))
        resources = _make_resources(pdf)
        galley_length = len(pdf.pages)
        painter = _Painter(galley, has_links)
        for page in pages:
            content = painter.draw(page).encode("latin-1")
            sheet = pdf.add_blank_page(page_size=(page.width, page.height))
            sheet.Contents = pdf.make_stream(content)
            sheet.Resources = resources
            links.append(painter.links)
        del pdf.pages[:galley_length]
        pdf.save(output)
    return output.getvalue(), links


def draw_file(source: Path) -> Path:
    """Replace a file of pickled pages with their PDF and their links. Return the PDF's path."""
    pages, has_links = pickle.loads(source.read_bytes())
    pdf, links = draw_pages(pages, has_links)
    source.with_suffix(LINKS_SUFFIX).write_bytes(pickle.dumps(links))
    target = source.with_suffix(".pdf")
    target.write_bytes(pdf)
    source.unlink()
    gc.collect()  # WeasyPrint's boxes refer to one another, and would pile up.
    return target


def _list_texts(pages: Sequence[Page]) -> Iterator[GalleyText]:
    cells: set[tuple[str, str]] = set()
    for page in pages:
        for placed in page.lines:
            for item in placed.line.items:
                if isinstance(item, Piece):
                    yield item.text, item.face, item.is_right_to_left
                elif isinstance(item, Figures):
                    cells.update(item.cells)
    yield from map(_make_cell_text, cells)


def _make_cell_text(cell: tuple[str, str]) -> GalleyText:
    return make_printable("".join(cell)), Face.ROMAN, False


def _list_images(pages: Sequence[Page]) -> Iterator[Image]:
    for page in pages:
        for placed in page.lines:
            for item in placed.line.items:
                if isinstance(item, Image):
                    yield item


def _make_resources(pdf: "pikepdf.Pdf") -> "pikepdf.Object":
    """Return the galley's fonts, and its further pages as pictures."""
    import pikepdf

    pictures = pikepdf.Dictionary()
    for number, page in enumerate(pdf.pages[1:]):
        picture = page.as_form_xobject()
        picture.write(picture.read_bytes())  # Its own copy, as the page is about to go.
        pictures[f"/Picture{number}"] = picture
    fonts = pdf.pages[0].Resources.Font
    return pdf.make_indirect(pikepdf.Dictionary(Font=fonts, XObject=pictures))


class _Painter:
    """Writes the content stream of one page after another."""

    def __init__(self, galley: Galley, has_links: bool) -> None:
        self.links: list[Link] = []
        self._galley = galley
        self._has_links = has_links
        self._image_numbers = {image: number for number, image in enumerate(galley.images)}
        self._cells: dict[tuple[str, str], tuple[float, str]] = {}
        self._text: list[str] = []
        self._graphics: list[str] = []

    def draw(self, page: Page) -> str:
        self.links = []
        self._text = []
        self._graphics = []
        for left, top, width, height, grey in page.boxes:
            bottom = page.height - top - height
            self._graphics.append(f"{grey} g {left:.2f} {bottom:.2f} {width:.2f} {height:.2f} re f")
        grey = BLACK
        for placed in page.lines:
            if placed.grey != grey:
                grey = placed.grey
                self._text.append(f"{grey} g")
            baseline = page.height - placed.top - (placed.line.height - DESCENT) * placed.size
            self._draw_line(placed, baseline)
        return "\n".join(["q", *self._graphics, "Q q BT", *self._text, "ET Q"])

    def _draw_line(self, placed: PlacedLine, baseline: float) -> None:
        size = placed.size
        for item in placed.line.items:
            if isinstance(item, Figures):
                self._draw_figures(item, placed.left, baseline, size)
                continue
            left = placed.left + item.left * size
            if isinstance(item, Piece):
                self._draw_piece(item, left, baseline, size * item.scale)
            elif isinstance(item, Stroke):
                self._draw_stroke(item, left, baseline, size)
            else:
                self._draw_image(item, left, baseline, size)

    def _draw_piece(self, piece: Piece, left: float, baseline: float, size: float) -> None:
        steps = self._galley.steps[piece.text, piece.face, piece.is_right_to_left]
        self._text.append(_move_to(left, baseline, size) + steps)
        if piece.link and self._has_links:
            width = measure_text(piece.text, piece.face) * size
            self._add_link(piece.link, left, baseline, width, size)

    def _draw_figures(self, figures: Figures, left: float, baseline: float, size: float) -> None:
        steps = [_move_to(left, baseline, size)]
        place = 0.0
        for position, cell in enumerate(figures.cells):
            if not cell[0]:
                continue
            known = self._cells.get(cell)
            if known is None:
                known = measure_text(cell[0]), self._galley.steps[_make_cell_text(cell)]
                self._cells[cell] = known
            width, cell_steps = known
            start = position * figures.pitch + figures.number_end - width
            steps.append(f"{(start - place) * GALLEY_SIZE:.2f} 0 Td{cell_steps}")
            place = start
            if self._has_links:
                self._add_link(cell[0], left + start * size, baseline, width * size, size)
        self._text.append(" ".join(steps))

    def _draw_stroke(self, stroke: Stroke, left: float, baseline: float, size: float) -> None:
        right = left + stroke.width * size
        pen = f"{RULE_WIDTH} w"
        if stroke.is_dotted:
            left += -left % DOT_PITCH
            baseline += DOT_WIDTH / 2
            pen = f"{DOT_WIDTH} w 1 J [0 {DOT_PITCH}] 0 d"
        path = f"{left:.2f} {baseline:.2f} m {right:.2f} {baseline:.2f} l"
        self._graphics.append(f"q {pen} {path} S Q")

    def _draw_image(self, image: Image, left: float, baseline: float, size: float) -> None:
        scale = size / PICTURE_UNITS_PER_EM
        bottom = baseline + image.height * size - PICTURE_PAGE_SIZE * scale
        matrix = f"{scale:.4f} 0 0 {scale:.4f} {left:.2f} {bottom:.2f} cm"
        self._graphics.append(f"q 0 g {matrix} /Picture{self._image_numbers[image]} Do Q")

    def _add_link(
        self, accession: str, left: float, baseline: float, width: float, size: float
    ) -> None:
        bottom = baseline - DESCENT * size
        rectangle = f"{left:.1f} {bottom:.1f} {left + width:.1f} {bottom + size:.1f}"
        self.links.append(Link(accession, rectangle))


def _move_to(left: float, baseline: float, size: float) -> str:
    return f"{_format_scale(size)} {left:.2f} {baseline:.2f} Tm"


@cache
def _format_scale(size: float) -> str:
    scale = size / GALLEY_SIZE
    return f"{scale:.5f} 0 0 {scale:.5f}"
