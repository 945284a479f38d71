"""References by journal, CODEN, year, volume and page, with the gaps (Allen 1979, Figure 5)."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import groupby
from typing import Any

from django import forms

from catalog import words
from catalog.reports.compiling.journal_runs import Coverage, JournalReference, list_references
from catalog.reports.fixed_width import fill, flush_right, measure_width
from catalog.reports.index import Index, register
from catalog.reports.layout import CONTINUED, IndexEntry, Layout
from catalog.reports.options import Options

MIN_WIDTH = 38
MAX_VOLUME_WIDTH, MAX_PAGE_WIDTH, MAX_NUMBER_WIDTH = (
    6,
    8,
    20,
)  # A longer one pushes its own line along.


class JournalOptions(Options):
    gaps = forms.BooleanField(
        label="Show gaps in coverage",
        help_text="The years and volumes that are missing between those held.",
        required=False,
        initial=True,
    )


@register
class Journals(Index[JournalReference]):
    kind = "journal"
    title = "Journal index"
    purpose = (
        "The references of each journal by year, volume and page. "
        "It shows whether a paper is held, and which years and volumes are missing."
    )
    when_empty = "These documents name no journals."
    options_form = JournalOptions

    def rows(self) -> Iterator[JournalReference]:
        return iter(self._references)

    def record(self, row: JournalReference) -> dict[str, Any]:
        names = ("journal", "year", "volume", "page", "accession")
        return {name: getattr(row, name) for name in names}

    def layout(self) -> Layout:
        legend = "The CODEN follows the journal, in brackets."
        if self.options["gaps"]:
            legend += " A gap names the years and volumes from which nothing is listed."
        return Layout(self._width, self._line("Year", "Vol.", "Page", "Number"), legend)

    def entries(self, rows: Iterable[JournalReference]) -> Iterator[IndexEntry]:
        coverage = Coverage(self._references)
        for _, grouped in groupby(rows, lambda row: (row.journal_key, row.coden)):
            run = list(grouped)
            lines = []
            for row, gap in zip(run, coverage.gaps_before(run), strict=True):
                if gap and self.options["gaps"]:
                    lines += fill(gap.split(), self._width, "    · gap: ")
                lines.append(self._line(str(row.year or ""), row.volume, row.page, row.accession))
            journal, coden = run[0].journal, run[0].coden
            pieces = journal.split() + ([f"[{coden}]"] if coden else [])
            heading = fill(pieces, self._width - len(CONTINUED))
            name = journal or coden
            yield IndexEntry(lines, name, heading, words.initial(name), spaced=True)

    def _line(self, year: str, volume: str, page: str, accession: str) -> str:
        volumes, pages = self._cell_widths
        return (
            f"  {year:4}  {flush_right(volume, volumes)}  {flush_right(page, pages)}  {accession}"
        )

    @cached_property
    def _references(self) -> list[JournalReference]:
        return list_references(self.selection.documents)

    @cached_property
    def _cell_widths(self) -> tuple[int, int]:
        return self._widest("volume", MAX_VOLUME_WIDTH), self._widest("page", MAX_PAGE_WIDTH)

    @cached_property
    def _width(self) -> int:
        number = self._widest("accession", MAX_NUMBER_WIDTH)
        return max(len(self._line("", "", "", "")) + number, MIN_WIDTH)

    def _widest(self, field: str, limit: int) -> int:
        widths = {measure_width(getattr(row, field)) for row in self._references}
        return max(width for width in widths | {len("Page")} if width <= limit)
