"""One run of an index: its rows, read once, with the date and scope that are printed on it."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial
from itertools import chain, islice
from typing import Any, TypeVar

from django.conf import settings
from django.utils import dateformat, timezone

from catalog.reports.composite import CompositeIndex
from catalog.reports.fixed_width import fill, fold_line, measure_width
from catalog.reports.index import Index
from catalog.reports.layout import IndexEntry, Layout
from catalog.reports.pagination import Style, StyledLine
from catalog.reports.pdf.paper import DEFAULT_PAPER, PLAIN_FINISH, Finish
from catalog.thesaurus.queries.preferences import read_logo

MOST_RETRACTIONS_NAMED = 40
DEFAULT_LANGUAGE = "en"

Item = TypeVar("Item")
# Called with the pages done and their total, or with (0, 0) while the total is unknown.
# An exception that it raises stops the work.
Progress = Callable[[int, int], object]


class Printout:
    def __init__(
        self,
        index: Index[Any],
        paper: str = DEFAULT_PAPER,
        progress: Progress | None = None,
        finish: Finish = PLAIN_FINISH,
    ) -> None:
        self.index = index
        self.paper = paper
        self.finish = finish
        self.progress: Progress = progress or (lambda done, total: None)
        index.check_cancelled = partial(self.progress, 0, 0)
        self.date = timezone.localdate()
        self.title = index.printed_title
        self.scope = index.selection.describe()
        self.is_book = isinstance(index, CompositeIndex) and index.is_book
        self.is_empty, self.rows = _peek(index.rows())
        self._parts: Iterator[Printout] | None = None
        if isinstance(index, CompositeIndex):
            parts = _make_nonempty_printouts(index.parts(), paper, self.progress, finish)
            self.is_empty, self._parts = _peek(parts)

    def parts(self) -> Iterator["Printout"]:
        """Return what is printed in turn: the parts of a composite index, or else this alone."""
        if self._parts is None or self.is_empty:
            return iter([self])
        return self._parts

    @cached_property
    def layout(self) -> Layout:
        return self.index.layout()

    @property
    def imprint(self) -> str:
        return f"{settings.LIBRARY_NAME} · {dateformat.format(self.date, 'j F Y')}"

    @property
    def language(self) -> str:
        """The tag of the language that the index was asked for in, or else of its own words."""
        return self.index.selection.labels.language or DEFAULT_LANGUAGE

    @cached_property
    def logo(self) -> bytes:
        return read_logo()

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
        """Yield the entries, folding any line that overruns the layout so that none is clipped."""
        width = self.layout.width
        for entry in self.index.entries(self.rows):
            if any(measure_width(line) > width for line in entry.lines):
                folded_lines = []
                for line in entry.lines:
                    folded_lines += fold_line(line, width)
                entry = entry._replace(lines=folded_lines)
            yield entry

    def preamble(self, width: int) -> list[StyledLine]:
        """Return the notes under the title. The scope is not cut here, however long the search."""
        legend = "" if self.is_empty else self.layout.legend
        lines = []
        for note in self.list_notes(legend):
            for text in fill(note.split(), width):
                lines.append(StyledLine(text, Style.NOTE))
        return lines

    def list_notes(self, legend: str) -> list[str]:
        """Return the sentences that stand under the title."""
        if self.is_empty:
            return [self.imprint, self.scope, self.why_empty]
        return [self.imprint, self.scope, legend, self._retraction_note]

    @cached_property
    def _retraction_note(self) -> str:
        """The numbers of the retracted documents, since many indexes give nothing but numbers."""
        if not self.index.needs_documents:
            return ""
        accessions = self.index.selection.list_retracted()
        if not accessions:
            return ""
        note = f"Retracted: {', '.join(accessions[:MOST_RETRACTIONS_NAMED])}"
        if more := len(accessions[MOST_RETRACTIONS_NAMED:]):
            note += f" and {more:,} more, which the bibliography marks"
        return f"{note}."


def _make_nonempty_printouts(
    indexes: Iterable[Index[Any]], paper: str, progress: Progress, finish: Finish
) -> Iterator[Printout]:
    for index in indexes:
        progress(0, 0)
        part = Printout(index, paper, progress, finish)
        if not part.is_empty:
            yield part


def _peek(items: Iterator[Item]) -> tuple[bool, Iterator[Item]]:
    """Return whether the iterator is empty, and an iterator that still has all its items."""
    first = list(islice(items, 1))
    return not first, chain(iter(first), items)
