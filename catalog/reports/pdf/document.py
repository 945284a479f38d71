"""A printout as one PDF: numbered, typeset a few dozen pages at a time, joined and bookmarked.

WeasyPrint holds a whole document in memory, so no call is given more than a gathering.
"""

from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from catalog.database import chunked
from catalog.reports.pagination import Style
from catalog.reports.pdf.markup import FRONT_PAGES, Chapter, render_front_matter, render_pages
from catalog.reports.pdf.page_background import apply_background, find_full_pages
from catalog.reports.pdf.page_layout import PrintedPage, lay_out_pages
from catalog.reports.pdf.render_pool import RenderPool
from catalog.reports.printout import Printout

PAGES_PER_BATCH = 24
BYTES_PER_CHUNK = 1 << 20
_BOOKMARK_LEVELS = {Style.PART: 1, Style.LETTER: 2}


class Bookmark(NamedTuple):
    label: str
    level: int
    page: int  # From 1.


def write_pdf(printout: Printout) -> Iterator[bytes]:
    with TemporaryDirectory(prefix="dualdex-print-") as folder:
        bound = Path(folder) / "bound.pdf"
        with closing(RenderPool(Path(folder))) as press:
            _Book(printout, press).save(bound)
        with bound.open("rb") as file:
            while piece := file.read(BYTES_PER_CHUNK):
                yield piece


class _Book:
    def __init__(self, printout: Printout, press: RenderPool) -> None:
        self.printout = printout
        self.press = press
        self.has_front = printout.is_book and not printout.is_empty
        self.pages = FRONT_PAGES if self.has_front else 0
        self.bookmarks: list[Bookmark] = []
        self.full_pages: dict[int, list[int]] = {}  # By the number of the gathering.

    def save(self, path: Path) -> None:
        import pikepdf  # Slow to load, and most commands never need it.

        for part in self.printout.parts():
            self._hand_out(part)
        if self.has_front:
            self._hand_out_front()
        with pikepdf.new() as book:
            self.printout.progress(0, self.pages)
            for number, finished in enumerate(self.press.finished()):
                with pikepdf.open(finished) as gathering:
                    apply_background(gathering, self.full_pages.get(number, []))
                    book.pages.extend(gathering.pages)
                self.printout.progress(len(book.pages), self.pages)
            if self.has_front:  # It was typeset last, when the page numbers were known.
                for _ in range(FRONT_PAGES):
                    page = book.pages[-1]
                    del book.pages[-1]
                    book.pages.insert(0, page)
            with book.open_outline() as outline:
                branches = [(-1, outline.root)]
                for label, level, number in self.bookmarks:
                    while branches[-1][0] >= level:
                        branches.pop()
                    item = pikepdf.OutlineItem(label, number - 1)
                    branches[-1][1].append(item)
                    branches.append((level, item.children))
            book.docinfo["/Title"] = self.printout.title
            book.docinfo["/Creator"] = "Dualdex"
            book.Root.Lang = "en"
            book.save(path, object_stream_mode=pikepdf.ObjectStreamMode.generate)

    def _hand_out(self, part: Printout) -> None:
        self.bookmarks.append(Bookmark(part.title, 0, self.pages + 1))
        for leaves in chunked(lay_out_pages(part), PAGES_PER_BATCH):
            self.printout.progress(0, 0)
            self.bookmarks += _bookmarks(leaves, self.pages + 1)
            self.full_pages[len(self.full_pages)] = find_full_pages(leaves)
            self.press.add(render_pages(leaves, self.pages + 1))
            self.pages += len(leaves)

    def _hand_out_front(self) -> None:
        contents = [Chapter(label, page) for label, level, page in self.bookmarks if not level]
        self.press.add(render_front_matter(self.printout, contents))
        self.bookmarks.insert(0, Bookmark("Contents", 0, FRONT_PAGES))


def _bookmarks(leaves: Iterable[PrintedPage], first_number: int) -> Iterator[Bookmark]:
    for number, leaf in enumerate(leaves, first_number):
        for column in leaf.columns[:: leaf.frame.layout.copies]:
            for text, style in column.lines:
                if style in _BOOKMARK_LEVELS:
                    yield Bookmark(text, _BOOKMARK_LEVELS[style], number)
