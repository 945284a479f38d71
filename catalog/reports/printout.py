"""One run of an index: its rows, read once, with the date and scope that it will bear."""

from collections.abc import Iterator
from functools import cached_property
from itertools import chain, islice
from typing import Any

from django.conf import settings
from django.utils import dateformat, timezone

from catalog.reports.index import Index
from catalog.reports.layout import Entry, Layout
from catalog.reports.measure import fill
from catalog.reports.pages import Line, Style
from catalog.reports.paper import DEFAULT_PAPER


class Printout:
    def __init__(self, index: Index[Any], paper: str = DEFAULT_PAPER) -> None:
        self.index = index
        self.paper = paper
        self.date = timezone.localdate()
        self.scope = index.selection.describe()
        rows = index.rows()
        first = list(islice(rows, 1))
        self.is_empty = not first
        self.rows = chain(first, rows)

    @cached_property
    def layout(self) -> Layout:
        return self.index.layout()

    @property
    def imprint(self) -> str:
        return f"{settings.LIBRARY_NAME} · {dateformat.format(self.date, 'j F Y')}"

    @property
    def why_empty(self) -> str:
        selection = self.index.selection
        if selection.documents.exists():
            return f"Nothing to print. {self.index.when_empty}"
        if selection.query:
            return "Nothing to print. The search finds no documents."
        return "Nothing to print. The library has no documents yet."

    def entries(self) -> Iterator[Entry]:
        return self.index.entries(self.rows)

    def preamble(self) -> list[Line]:
        """What stands under the title. The scope is whole here, however long the search."""
        notes = [self.imprint, self.scope, self.why_empty if self.is_empty else self.layout.legend]
        width = self.layout.width
        return [Line(text, Style.NOTE) for note in notes for text in fill(note.split(), width)]
