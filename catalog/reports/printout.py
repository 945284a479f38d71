"""One run of an index: its rows, read once, with the date and scope that it will bear."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import chain, islice
from typing import Any, TypeVar

from django.conf import settings
from django.utils import dateformat, timezone

from catalog.reports.composite import CompositeIndex
from catalog.reports.fixed_width import fill, fold_line, measure_width
from catalog.reports.index import Index
from catalog.reports.layout import IndexEntry, Layout
from catalog.reports.pagination import Style, StyledLine
from catalog.reports.pdf.paper import DEFAULT_PAPER

Item = TypeVar("Item")
# Told the pages done and their total. While the total is unknown it is told (0, 0).
# An exception that it raises stops the work.
Progress = Callable[[int, int], object]


class Printout:
    def __init__(
        self, index: Index[Any], paper: str = DEFAULT_PAPER, progress: Progress | None = None
    ) -> None:
        self.index = index
        self.paper = paper
        self.progress: Progress = progress or (lambda done, total: None)
        self.date = timezone.localdate()
        self.title = index.printed_title
        self.scope = index.selection.describe()
        self.is_book = isinstance(index, CompositeIndex) and index.is_book
        is_empty, self.rows = _peeked(index.rows())
        self._parts: Iterator[Printout] | None = None
        if isinstance(index, CompositeIndex):
            is_empty, self._parts = _peeked(_with_rows(index.parts(), paper, self.progress))
        self.is_empty = is_empty

    def parts(self) -> Iterator["Printout"]:
        """What is printed in turn: the indexes of a composite, or else this one alone."""
        return iter([self]) if self._parts is None or self.is_empty else self._parts

    @cached_property
    def layout(self) -> Layout:
        return self.index.layout()

    @property
    def imprint(self) -> str:
        return f"{settings.LIBRARY_NAME} · {dateformat.format(self.date, 'j F Y')}"

    @property
    def why_empty(self) -> str:
        selection = self.index.selection
        if selection.documents.exists() or (selection.is_whole and not self.index.needs_documents):
            return f"Nothing to print. {self.index.when_empty}"
        if selection.query and not (selection.volume or selection.since or selection.until):
            return "Nothing to print. The search finds no documents."
        if not selection.is_whole:
            return f"Nothing to print. No documents are covered ({selection.covers})."
        return "Nothing to print. The library has no documents yet."

    def entries(self) -> Iterator[IndexEntry]:
        """A line that overruns the layout is folded, so that nothing is ever clipped."""
        width = self.layout.width
        for entry in self.index.entries(self.rows):
            if any(measure_width(line) > width for line in entry.lines):
                lines = [each for line in entry.lines for each in fold_line(line, width)]
                entry = entry._replace(lines=lines)
            yield entry

    def preamble(self, width: int) -> list[StyledLine]:
        """What stands under the title. The scope is whole here, however long the search."""
        notes = [self.imprint, self.scope, self.why_empty if self.is_empty else self.layout.legend]
        return [
            StyledLine(text, Style.NOTE) for note in notes for text in fill(note.split(), width)
        ]


def _with_rows(indexes: Iterable[Index[Any]], paper: str, progress: Progress) -> Iterator[Printout]:
    for index in indexes:
        progress(0, 0)
        if not (part := Printout(index, paper)).is_empty:
            yield part


def _peeked(items: Iterator[Item]) -> tuple[bool, Iterator[Item]]:
    """Whether there are none, and all of them."""
    first = list(islice(items, 1))
    return not first, chain(iter(first), items)
