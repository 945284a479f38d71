"""The working list of typed words that did not validate, with like errors together."""

from collections.abc import Iterable, Iterator
from typing import Any

from catalog.accounts.access import Access
from catalog.documents.invalid_terms.queries import InvalidTermGroup, list_invalid_terms
from catalog.reports.fixed_width import add_commas, fill, flush_right
from catalog.reports.index import Index, register
from catalog.reports.layout import CONTINUED, IndexEntry, Layout
from catalog.reports.typesetting.blocks import (
    TableColumn,
    TableRow,
    make_heads,
)
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.spans import (
    Span,
    join_links,
    make_bold,
    make_italic,
)

WIDTH = 100
_COUNT_HEAD = "Documents"
_TABLE_COLUMNS = (TableColumn(4.8, is_flush_right=True), TableColumn(hang=0))


@register
class InvalidTerms(Index[InvalidTermGroup]):
    kind = "invalid-terms"
    title = "Invalid terms"
    purpose = (
        "Words that the thesaurus did not accept, the most frequent first, with the documents "
        "that wait on each. A working list for indexers."
    )
    when_empty = "These documents have no invalid terms."
    access = Access.INDEXER

    def rows(self) -> Iterator[InvalidTermGroup]:
        return iter(list_invalid_terms(self.selection.documents, self.selection.vocabulary))

    def record(self, row: InvalidTermGroup) -> dict[str, Any]:
        return {"term": row.term, "accessions": row.accessions}

    def layout(self) -> Layout:
        heads = f"{_COUNT_HEAD}  Words as typed, and accession numbers"
        return Layout(WIDTH, heads, "The most frequent come first.")

    def entries(self, rows: Iterable[InvalidTermGroup]) -> Iterator[IndexEntry]:
        for row in rows:
            count = flush_right(f"{len(row.accessions):,}", len(_COUNT_HEAD)) + "  "
            indent = " " * len(count)
            heading = fill(row.term.split(), WIDTH - len(CONTINUED), count)
            choices = " or ".join(map(str, row.choices))
            lines = []
            if choices:
                lines += fill(f"Choose {choices}".split(), WIDTH, indent)
            lines += fill(add_commas(row.accessions), WIDTH, indent)
            yield IndexEntry(lines, row.term, heading, spaced=True)

    def page_style(self) -> PageStyle:
        heads = make_heads(_TABLE_COLUMNS, _COUNT_HEAD, "Words as typed, and accession numbers")
        return PageStyle(26, heads, self.layout().legend)

    def typeset_entries(self, rows: Iterable[InvalidTermGroup]) -> Iterator[TypesetEntry]:
        for row in rows:
            count = Span(f"{len(row.accessions):,}")
            heading = TableRow(_TABLE_COLUMNS, [[count], [make_bold(row.term)]])
            body = []
            if choices := " or ".join(map(str, row.choices)):
                body.append(TableRow(_TABLE_COLUMNS, [[], [make_italic("Choose "), Span(choices)]]))
            body.append(TableRow(_TABLE_COLUMNS, [[], join_links(row.accessions)]))
            yield TypesetEntry(body, row.term, [heading], spaced=True)
