"""A printout as one PDF: numbered, typeset in batches of pages, joined and bookmarked.

WeasyPrint holds a whole document in memory, so no call is given more than one batch.
"""

import pickle
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, NamedTuple

from catalog.database import chunked
from catalog.reports.composite import CompositeIndex
from catalog.reports.pagination import Style
from catalog.reports.pdf.links import Anchor, append_links
from catalog.reports.pdf.markup import FRONT_PAGES, Chapter, render_front_matter, render_pages
from catalog.reports.pdf.metadata import add_metadata
from catalog.reports.pdf.page_background import apply_background, find_full_pages
from catalog.reports.pdf.page_drawing import LINKS_SUFFIX
from catalog.reports.pdf.page_layout import PrintedPage, lay_out_pages
from catalog.reports.pdf.page_model import Link, Page
from catalog.reports.pdf.paper import find_mirror_shift
from catalog.reports.pdf.render_pool import RenderPool
from catalog.reports.pdf.typeset_pages import lay_out_typeset_pages
from catalog.reports.pdf.typesetter import collect_garbage_seldom
from catalog.reports.printout import Printout
from catalog.reports.typesetting.columns import StackedEntry

if TYPE_CHECKING:
    import pikepdf

PAGES_PER_BATCH = 24  # Of fixed-width lines.
TYPESET_PAGES_PER_BATCH = 64  # The more, the fewer times a word is shaped and a font embedded.
BYTES_PER_CHUNK = 1 << 20
_PRINTED_ANNOTATION = 4  # A flag that PDF/A asks of every annotation.
_BOOKMARK_LEVELS = {Style.PART: 1, Style.LETTER: 2}


class Bookmark(NamedTuple):
    label: str
    level: int
    page: int  # From 1.


class _Batch(NamedTuple):
    first_number: int
    full_pages: Sequence[int] = ()  # Those that are laid on a common background.
    is_centred: bool = False  # Its margins are still to be mirrored, for two-sided printing.


def write_pdf(printout: Printout) -> Iterator[bytes]:
    """Yield the printout's PDF file in chunks."""
    with TemporaryDirectory(prefix="dualdex-print-") as folder:
        path = Path(folder) / "bound.pdf"
        with closing(RenderPool(Path(folder))) as pool, collect_garbage_seldom():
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
        self.anchors: dict[str, Anchor] = {}
        self.batches: list[_Batch] = []

    def save(self, path: Path) -> None:
        import pikepdf  # Slow to load, and most commands never need it.

        for part in self.printout.parts():
            self.bookmarks.append(Bookmark(part.title, 0, self.page_count + 1))
            if self.has_front_matter:
                part.logo = b""  # Once is enough, on the book's title page.
            if part.is_empty or part.index.has_typeset_entries():
                self._submit_typeset_part(part)
            else:
                self._submit_fixed_width_part(part)
        if self.has_front_matter:  # It is typeset last, when the page numbers are known.
            self._submit_front_matter()
        link_files = []
        with pikepdf.new() as pdf:

            def report_progress() -> None:
                self.printout.progress(len(pdf.pages), self.page_count)

            report_progress()
            batch_paths = self.pool.finished(report_progress)
            for batch_path, batch in zip(batch_paths, self.batches, strict=True):
                with pikepdf.open(batch_path) as batch_pdf:
                    apply_background(batch_pdf, batch.full_pages)
                    if self.printout.finish.two_sided and batch.is_centred:
                        _mirror_margins(batch_pdf, batch.first_number)
                    pdf.pages.extend(batch_pdf.pages)
                link_files.append((batch.first_number, batch_path.with_suffix(LINKS_SUFFIX)))
                report_progress()
            if self.has_front_matter:
                _move_front_matter_to_start(pdf)
                _link_contents(pdf)
            _add_outline(pdf, self.bookmarks)
            add_metadata(pdf, self.printout)
            streams = pikepdf.ObjectStreamMode.generate
            pdf.save(path, min_version="1.7", object_stream_mode=streams)
        if self._has_links and self.anchors:
            append_links(path, self._read_links(link_files), self.anchors)

    @property
    def _has_links(self) -> bool:
        return isinstance(self.printout.index, CompositeIndex)

    def _submit_typeset_part(self, part: Printout) -> None:
        pages = []
        for page, entries in lay_out_typeset_pages(part, self.page_count + 1):
            self.printout.progress(0, 0)
            self.page_count += 1
            for left, top, stacked in entries:
                self._note_entry(stacked, Anchor(self.page_count, left, page.height - top))
            pages.append(page)
            if len(pages) == TYPESET_PAGES_PER_BATCH:
                self._submit_pages(pages)
                pages = []
        if pages:
            self._submit_pages(pages)

    def _note_entry(self, stacked: StackedEntry, place: Anchor) -> None:
        entry = stacked.entry
        if stacked.begins_part:
            self.bookmarks.append(Bookmark(entry.part, _BOOKMARK_LEVELS[Style.PART], place.page))
        if stacked.begins_letter:
            level = _BOOKMARK_LEVELS[Style.LETTER]
            self.bookmarks.append(Bookmark(entry.letter, level, place.page))
        if entry.anchor:
            self.anchors.setdefault(entry.anchor, place)

    def _submit_pages(self, pages: Sequence[Page]) -> None:
        self.batches.append(_Batch(self.page_count - len(pages) + 1))
        self.pool.add_pages(pages, self._has_links)

    def _submit_fixed_width_part(self, part: Printout) -> None:
        for pages in chunked(lay_out_pages(part), PAGES_PER_BATCH):
            self.printout.progress(0, 0)
            first_number = self.page_count + 1
            self.bookmarks += _find_bookmarks(pages, first_number)
            is_centred = part.layout.copies == 1
            self.batches.append(_Batch(first_number, find_full_pages(pages), is_centred))
            self.pool.add(render_pages(pages, first_number))
            self.page_count += len(pages)

    def _submit_front_matter(self) -> None:
        contents = [Chapter(label, page) for label, level, page in self.bookmarks if level == 0]
        self.batches.append(_Batch(1))
        self.pool.add(render_front_matter(self.printout, contents))
        self.bookmarks.insert(0, Bookmark("Contents", 0, FRONT_PAGES))

    def _read_links(self, files: Iterable[tuple[int, Path]]) -> Iterator[tuple[int, list[Link]]]:
        """Yield the number and the links of each page in proportional type."""
        for first_number, path in files:
            self.printout.progress(self.page_count, self.page_count)
            if path.exists():
                yield from enumerate(pickle.loads(path.read_bytes()), first_number)


def _mirror_margins(pdf: "pikepdf.Pdf", first_number: int) -> None:
    for number, page in enumerate(pdf.pages, first_number):
        page.contents_add(f"1 0 0 1 {find_mirror_shift(number)} 0 cm\n".encode(), prepend=True)


def _link_contents(pdf: "pikepdf.Pdf") -> None:
    """Turn the contents' addresses, which are `page:` and a number, into links to those pages."""
    import pikepdf

    contents = pdf.pages[FRONT_PAGES - 1]
    links_by_number: dict[int, pikepdf.Object] = {}
    for link in contents.Annots.as_list():  # Each line has one, and then each of its parts.
        links_by_number.setdefault(int(str(link.A.URI).removeprefix("page:")), link)
    contents.Annots = list(links_by_number.values())
    for number, link in links_by_number.items():
        del link.A
        link.Dest = [pdf.pages[number - 1].obj, pikepdf.Name.Fit]
        link.F = _PRINTED_ANNOTATION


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
