"""A printout as one PDF: numbered, typeset in batches of pages, joined and bookmarked.

WeasyPrint holds a whole document in memory, so no call is given more than one batch.
"""

from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, NamedTuple

from catalog.database import chunked
from catalog.reports.pagination import Style
from catalog.reports.pdf.markup import FRONT_PAGES, Chapter, render_front_matter, render_pages
from catalog.reports.pdf.page_background import apply_background, find_full_pages
from catalog.reports.pdf.page_layout import PrintedPage, lay_out_pages
from catalog.reports.pdf.render_pool import RenderPool
from catalog.reports.printout import Printout

if TYPE_CHECKING:
    import pikepdf

PAGES_PER_BATCH = 24
BYTES_PER_CHUNK = 1 << 20
_BOOKMARK_LEVELS = {Style.PART: 1, Style.LETTER: 2}


class Bookmark(NamedTuple):
    label: str
    level: int
    page: int  # From 1.


def write_pdf(printout: Printout) -> Iterator[bytes]:
    """Yield the printout's PDF file in chunks."""
    with TemporaryDirectory(prefix="dualdex-print-") as folder:
        path = Path(folder) / "bound.pdf"
        with closing(RenderPool(Path(folder))) as pool:
            _PdfBuilder(printout, pool).save(path)
        with path.open("rb") as file:
            while chunk := file.read(BYTES_PER_CHUNK):
                yield chunk


class _PdfBuilder:
    def __init__(self, printout: Printout, pool: RenderPool) -> None:
        self.printout = printout
        self.pool = pool
        self.has_front_matter = printout.is_book and not printout.is_empty
        self.page_count = FRONT_PAGES if self.has_front_matter else 0
        self.bookmarks: list[Bookmark] = []
        self.full_pages_by_batch: list[list[int]] = []

    def save(self, path: Path) -> None:
        import pikepdf  # Slow to load, and most commands never need it.

        for part in self.printout.parts():
            self._submit_part(part)
        if self.has_front_matter:  # It is typeset last, when the page numbers are known.
            self._submit_front_matter()
        with pikepdf.new() as pdf:
            self.printout.progress(0, self.page_count)
            batches = zip(self.pool.finished(), self.full_pages_by_batch, strict=True)
            for batch_path, full_pages in batches:
                with pikepdf.open(batch_path) as batch:
                    apply_background(batch, full_pages)
                    pdf.pages.extend(batch.pages)
                self.printout.progress(len(pdf.pages), self.page_count)
            if self.has_front_matter:
                _move_front_matter_to_start(pdf)
            _add_outline(pdf, self.bookmarks)
            pdf.docinfo["/Title"] = self.printout.title
            pdf.docinfo["/Creator"] = "Dualdex"
            pdf.Root.Lang = "en"
            pdf.save(path, object_stream_mode=pikepdf.ObjectStreamMode.generate)

    def _submit_part(self, part: Printout) -> None:
        self.bookmarks.append(Bookmark(part.title, 0, self.page_count + 1))
        for pages in chunked(lay_out_pages(part), PAGES_PER_BATCH):
            self.printout.progress(0, 0)
            first_number = self.page_count + 1
            self.bookmarks += _find_bookmarks(pages, first_number)
            self.full_pages_by_batch.append(find_full_pages(pages))
            self.pool.add(render_pages(pages, first_number))
            self.page_count += len(pages)

    def _submit_front_matter(self) -> None:
        contents = [Chapter(label, page) for label, level, page in self.bookmarks if level == 0]
        self.full_pages_by_batch.append([])
        self.pool.add(render_front_matter(self.printout, contents))
        self.bookmarks.insert(0, Bookmark("Contents", 0, FRONT_PAGES))


def _move_front_matter_to_start(pdf: "pikepdf.Pdf") -> None:
    for _ in range(FRONT_PAGES):
        page = pdf.pages[-1]
        del pdf.pages[-1]
        pdf.pages.insert(0, page)


def _add_outline(pdf: "pikepdf.Pdf", bookmarks: Iterable[Bookmark]) -> None:
    """Nest each bookmark under the last one of a lower level."""
    import pikepdf

    with pdf.open_outline() as outline:
        parents = [(-1, outline.root)]  # The level and the children of each open item.
        for label, level, page_number in bookmarks:
            while parents[-1][0] >= level:
                parents.pop()
            _, siblings = parents[-1]
            item = pikepdf.OutlineItem(label, page_number - 1)
            siblings.append(item)
            parents.append((level, item.children))


def _find_bookmarks(pages: Iterable[PrintedPage], first_number: int) -> Iterator[Bookmark]:
    for number, page in enumerate(pages, first_number):
        for column in page.columns[:: page.frame.layout.copies]:
            for text, style in column.lines:
                if style in _BOOKMARK_LEVELS:
                    yield Bookmark(text, _BOOKMARK_LEVELS[style], number)
