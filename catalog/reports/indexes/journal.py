"""References by journal, CODEN, year, volume and page, with the gaps (Allen 1979, Figure 5)."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import groupby
from typing import Any

from django import forms

from catalog import words
from catalog.reports.compiling.journal_runs import Coverage, JournalReference, list_references
from catalog.reports.fixed_width import fill, flush_right, measure_column
from catalog.reports.index import Index, register
from catalog.reports.layout import CONTINUED, IndexEntry, Layout
from catalog.reports.options import Options
from catalog.reports.typesetting.blocks import (
    Block,
    Paragraph,
    TableColumn,
    TableRow,
    fit_column,
    make_heads,
)
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.spans import (
    Span,
    make_bold,
    make_italic,
    make_link,
)

MIN_WIDTH = 38
# A longer value pushes its own line along.
MAX_VOLUME_WIDTH = 6
MAX_PAGE_WIDTH = 8
MAX_NUMBER_WIDTH = 20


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
        return {
            "journal": row.journal,
            "year": row.year,
            "volume": row.volume,
            "page": row.page,
            "accession": row.accession,
        }

    def layout(self) -> Layout:
        legend = "The CODEN follows the journal, in brackets."
        if self.options["gaps"]:
            legend += " A gap names the years and volumes from which nothing is listed."
        return Layout(self._width, self._format_line("Year", "Vol.", "Page", "Number"), legend)

    def entries(self, rows: Iterable[JournalReference]) -> Iterator[IndexEntry]:
        coverage = Coverage(self._references)
        for _, group in groupby(rows, lambda row: (row.journal_key, row.coden)):
            run = list(group)
            lines = []
            for row, gap in zip(run, coverage.gaps_before(run), strict=True):
                if gap and self.options["gaps"]:
                    lines += fill(gap.split(), self._width, "    · gap: ")
                year = str(row.year or "")
                lines.append(self._format_line(year, row.volume, row.page, row.accession))
            first = run[0]
            pieces = first.journal.split()
            if first.coden:
                pieces.append(f"[{first.coden}]")
            heading = fill(pieces, self._width - len(CONTINUED))
            name = first.journal or first.coden
            yield IndexEntry(lines, name, heading, words.get_initial(name), spaced=True)

    def page_style(self) -> PageStyle:
        columns = self._table_columns
        heads = make_heads(columns, "Year", "Vol.", "Page", "Number", indent=1)
        width = max(sum(column.width + 1 for column in columns), MIN_WIDTH / 2.5)
        return PageStyle(width, heads, self.layout().legend)

    def typeset_entries(self, rows: Iterable[JournalReference]) -> Iterator[TypesetEntry]:
        coverage = Coverage(self._references)
        for _, group in groupby(rows, lambda row: (row.journal_key, row.coden)):
            run = list(group)
            body: list[Block] = []
            for row, gap in zip(run, coverage.gaps_before(run), strict=True):
                if gap and self.options["gaps"]:
                    body.append(Paragraph([make_italic(f"gap: {gap}")], indent=2, scale=0.9))
                cells = [[Span(text)] for text in (str(row.year or ""), row.volume, row.page)]
                body.append(TableRow(self._table_columns, [*cells, [make_link(row.accession)]], 1))
            first = run[0]
            spans = [make_bold(first.journal)]
            if first.coden:
                spans.append(Span(f" [{first.coden}]"))
            name = first.journal or first.coden
            yield TypesetEntry(body, name, [Paragraph(spans)], words.get_initial(name), spaced=True)

    @cached_property
    def _table_columns(self) -> list[TableColumn]:
        rows = self._references
        return [
            fit_column("Year", ["0000"], 3),
            fit_column("Vol.", (row.volume for row in rows), 3, is_flush_right=True),
            fit_column("Page", (row.page for row in rows), 5, is_flush_right=True),
            fit_column("Number", (row.accession for row in rows), 10, is_flush_right=True),
        ]

    def _format_line(self, year: str, volume: str, page: str, accession: str) -> str:
        volume = flush_right(volume, self._volume_width)
        page = flush_right(page, self._page_width)
        return f"  {year:4}  {volume}  {page}  {accession}"

    @cached_property
    def _references(self) -> list[JournalReference]:
        return list_references(self.selection.documents)

    @cached_property
    def _volume_width(self) -> int:
        return self._measure_field("volume", MAX_VOLUME_WIDTH)

    @cached_property
    def _page_width(self) -> int:
        return self._measure_field("page", MAX_PAGE_WIDTH)

    @cached_property
    def _width(self) -> int:
        number_width = self._measure_field("accession", MAX_NUMBER_WIDTH)
        return max(len(self._format_line("", "", "", "")) + number_width, MIN_WIDTH)

    def _measure_field(self, name: str, maximum: int) -> int:
        values = (getattr(reference, name) for reference in self._references)
        return measure_column(values, len("Page"), maximum)
