"""Each author with their documents (Allen 1979, Figure 4a)."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from django import forms

from catalog.reports.compiling.authorship import Authorship, Paper, list_authorships
from catalog.reports.index import Index, register
from catalog.reports.layout import CONTINUED, Entry, Layout
from catalog.reports.measure import fill, flush_left, listed, width_of
from catalog.reports.options import Options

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
        return {"author": row.name.heading, "accessions": [each.accession for each in row.papers]}

    def layout(self) -> Layout:
        heads = "Author, accession and entry numbers" if self._number_width else "Author, numbers"
        return Layout(WIDTH, heads, "Particles such as de and van follow the initials.")

    def entries(self, rows: Iterable[Authorship]) -> Iterator[Entry]:
        for name, papers in rows:
            heading = fill(name.heading.split(), WIDTH - len(CONTINUED))
            yield Entry(self._numbers(papers), name.heading, heading, name.letter)

    def _numbers(self, papers: list[Paper]) -> list[str]:
        """Those with entry numbers are stacked; the rest run on."""
        stacked = [each for each in papers if each.entry_number and self._number_width]
        run_on = [each.accession for each in papers if not (each.entry_number and stacked)]
        return [
            f"{_INDENT}{flush_left(each.accession, self._number_width)}  {each.entry_number}"
            for each in stacked
        ] + (fill(listed(run_on), WIDTH, _INDENT) if run_on else [])

    @cached_property
    def _number_width(self) -> int:
        """Of the accession numbers that an entry number follows; 0 if none does."""
        if not self.options["entry_numbers"]:
            return 0
        numbered = self.selection.documents.exclude(entry_number="").order_by()
        return max(map(width_of, numbered.values_list("accession", flat=True)), default=0)
