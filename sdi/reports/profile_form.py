"""The blank form on which a reader weights the terms, as in Horvath 1967, Figure 4."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from catalog.accounts.access import Access
from catalog.reports.compiling.term_index import TermIndex
from catalog.reports.fixed_width import fill
from catalog.reports.index import register
from catalog.reports.layout import IndexEntry, Layout
from catalog.reports.typesetting.blocks import (
    Blank,
    TableColumn,
    TableRow,
    make_heads,
)
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.spans import (
    Span,
)
from catalog.thesaurus.models import Term
from sdi.models import MAX_WEIGHT

WIDTH = 46
HEADER_CAPTIONS = ("Name", "E-mail", "Profile", "Hit level")


@register
class ProfileForm(TermIndex[Term]):
    kind = "profile-form"
    title = "Profile form"
    purpose = "A blank form with every term, on which a reader writes the weights of a profile."
    when_empty = "There are no terms. Import a thesaurus, or index these documents."
    access = Access.READER

    def rows(self) -> Iterator[Term]:
        for division in self.divisions:
            yield from self.selection.labels.show_in_order(self.terms_of(division))

    def record(self, row: Term) -> dict[str, Any]:
        return {"term_code": row.printed_code or None, "term": str(row)}

    def layout(self) -> Layout:
        legend = (
            f"Write a weight beside each term that matters to you, from +{MAX_WEIGHT} (of the "
            f"highest interest) to -{MAX_WEIGHT} (not wanted). A term covers its narrower terms. "
            "You are told of a document when its weights add up to your hit level."
        )
        return Layout(WIDTH, self._format_prefix("Code", "Weight") + "Term", legend)

    def entries(self, rows: Iterable[Term]) -> Iterator[IndexEntry]:
        for number, term in enumerate(rows):
            if number == 0:
                yield _build_header()
            lines = fill(
                term.printed_label.split(), WIDTH, self._format_prefix(term.printed_code, "____")
            )
            part = self.divisions[term.vocabulary_id, term.section_id]
            yield IndexEntry(lines, str(term), letter=term.initial, part=part)

    def page_style(self) -> PageStyle:
        columns = self._table_columns
        heads = make_heads(columns, *["Code", "Weight", "Term"][-len(columns) :])
        return PageStyle(20, heads, self.layout().legend)

    def typeset_entries(self, rows: Iterable[Term]) -> Iterator[TypesetEntry]:
        columns = self._table_columns
        for number, term in enumerate(rows):
            if number == 0:
                yield TypesetEntry([Blank(caption) for caption in HEADER_CAPTIONS], "")
            cells = [[Span(text)] for text in (term.printed_code, "_____", term.printed_label)]
            row = TableRow(columns, cells[-len(columns) :])
            part = self.divisions[term.vocabulary_id, term.section_id]
            yield TypesetEntry([row], str(term), letter=term.initial, part=part, spaced=True)

    @property
    def _table_columns(self) -> list[TableColumn]:
        columns = [TableColumn(3), TableColumn()]
        if self._has_codes:
            columns.insert(0, TableColumn(3.4))
        return columns

    def _format_prefix(self, code: str, weight: str) -> str:
        if self._has_codes:
            return f"{code:8}{weight:^6} "
        return f"{weight:^6} "

    @cached_property
    def _has_codes(self) -> bool:
        return self.terms.exclude(term_code=None).exists()


def _build_header() -> IndexEntry:
    """Return the blanks for the reader's name and the other details, above the first term."""
    lines = []
    for caption in HEADER_CAPTIONS:
        lines.append("")
        lines.append(f"{caption} ".ljust(WIDTH, "_"))
    return IndexEntry(lines, "")
