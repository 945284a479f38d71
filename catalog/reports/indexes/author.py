"""The author index: each author with their documents (Allen 1979, Figure 4a)."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from django import forms

from catalog.reports.compiling.authorship import Authorship, Paper, list_authorships
from catalog.reports.fixed_width import add_commas, fill, flush_left, measure_width
from catalog.reports.index import Index, register
from catalog.reports.layout import CONTINUED, IndexEntry, Layout
from catalog.reports.options import Options
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry, make_run_in_entry
from catalog.reports.typesetting.spans import (
    Span,
    make_italic,
    make_link,
)

WIDTH = 38
_INDENT = "   "


class AuthorOptions(Options):
    entry_numbers = forms.BooleanField(
        label="Entry numbers",
        help_text="Beside the accession numbers, for the documents that have them.",
        required=False,
        initial=True,
    )


@register
class AuthorIndex(Index[Authorship]):
    kind = "author"
    title = "Author index"
    purpose = (
        "Every author with their accession numbers. Names file under the surname, "
        "so van der Helm is under H, and McKenzie stands beside Mckenzie."
    )
    when_empty = "These documents have no authors."
    options_form = AuthorOptions

    def rows(self) -> Iterator[Authorship]:
        return iter(list_authorships(self.selection.documents))

    def record(self, row: Authorship) -> dict[str, Any]:
        accessions = [paper.accession for paper in row.papers]
        return {"author": row.name.heading, "accessions": accessions}

    def layout(self) -> Layout:
        column_heads = "Author, numbers"
        if self._accession_width:
            column_heads = "Author, accession and entry numbers"
        return Layout(WIDTH, column_heads, "Particles such as de and van follow the initials.")

    def entries(self, rows: Iterable[Authorship]) -> Iterator[IndexEntry]:
        for name, papers in rows:
            heading = fill(name.heading.split(), WIDTH - len(CONTINUED))
            yield IndexEntry(self._format_numbers(papers), name.heading, heading, name.letter)

    def page_style(self) -> PageStyle:
        legend = self.layout().legend
        if self._accession_width:
            legend += " An entry number follows its accession number, in brackets."
        return PageStyle(17, legend=legend)

    def typeset_entries(self, rows: Iterable[Authorship]) -> Iterator[TypesetEntry]:
        for name, papers in rows:
            spans = []
            for paper in papers:
                spans += [Span(", "), make_link(paper.accession)]
                if paper.entry_number and self._accession_width:
                    spans.append(make_italic(f" ({paper.entry_number})"))
            yield make_run_in_entry(Span(name.heading), spans[1:], name.letter)

    def _format_numbers(self, papers: list[Paper]) -> list[str]:
        """Return a line for each paper with an entry number, then the other papers run on."""
        lines = []
        run_on = []
        for paper in papers:
            if paper.entry_number and self._accession_width:
                accession = flush_left(paper.accession, self._accession_width)
                lines.append(f"{_INDENT}{accession}  {paper.entry_number}")
            else:
                run_on.append(paper.accession)
        if run_on:
            lines += fill(add_commas(run_on), WIDTH, _INDENT)
        return lines

    @cached_property
    def _accession_width(self) -> int:
        """The width of the accession numbers that an entry number follows, or 0 if none does."""
        if not self.options["entry_numbers"]:
            return 0
        numbered = self.selection.documents.exclude(entry_number="").order_by()
        return max(map(measure_width, numbered.values_list("accession", flat=True)), default=0)
