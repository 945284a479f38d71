"""The working list of each document's terms, as they stand after validation."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from catalog import words
from catalog.accounts.access import Access
from catalog.documents.models import Assignment
from catalog.reports.compiling.indexed_documents import (
    AssignedTerm,
    IndexedDocument,
    read_indexed_documents,
)
from catalog.reports.fixed_width import fill, flush_left, measure_width, shorten
from catalog.reports.index import Index, register
from catalog.reports.layout import CONTINUED, IndexEntry, Layout
from catalog.reports.typesetting.blocks import (
    Paragraph,
    TableColumn,
    TableRow,
    make_heads,
)
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.spans import (
    Face,
    Span,
    make_bold,
)

WIDTH = 60
MAX_CELL_WIDTH = 4  # A longer link or role follows its term.


@register
class ValidatedTerms(Index[IndexedDocument]):
    kind = "validated-terms"
    title = "Validated terms"
    purpose = (
        "Each document with its links, roles and terms, and the words that were exchanged "
        "for them. A working list for checking the indexing."
    )
    when_empty = "These documents have no terms from the thesaurus. Index them first."
    access = Access.INDEXER

    def rows(self) -> Iterator[IndexedDocument]:
        document_ids = list(self.selection.documents.values_list("pk", flat=True))
        selection = self.selection
        for row in read_indexed_documents(document_ids, selection.vocabulary, selection.labels):
            if row.terms:
                yield row._replace(terms=sorted(row.terms, key=lambda term: term.link))

    def record(self, row: IndexedDocument) -> dict[str, Any]:
        terms = [_make_term_record(term) for term in row.terms]
        return {"accession": row.document.accession, "title": row.document.title, "terms": terms}

    def layout(self) -> Layout:
        heads = "".join(f"{name.capitalize()} " for name in self._columns)
        legend = "A major term is marked *. After ← are the words as typed."
        return Layout(WIDTH, f"  {heads}Term", legend)

    def entries(self, rows: Iterable[IndexedDocument]) -> Iterator[IndexEntry]:
        room = WIDTH - len(CONTINUED)
        for document, _, terms in rows:
            caption = shorten(f"{document.accession} {document.marked_title}", 3 * room)
            lines = []
            for term in terms:
                lines += self._format_term_lines(term)
            yield IndexEntry(lines, document.accession, fill(caption.split(), room), spaced=True)

    def page_style(self) -> PageStyle:
        captions = [name.capitalize() for name in self._columns]
        heads = make_heads(self._table_columns, *captions, "Term", indent=1)
        return PageStyle(24, heads, self.layout().legend)

    def typeset_entries(self, rows: Iterable[IndexedDocument]) -> Iterator[TypesetEntry]:
        for document, _, terms in rows:
            title = shorten(document.marked_title, 3 * WIDTH)
            number = Span(document.accession, Face.BOLD, document.accession)
            body = []
            for term in terms:
                cells, text = self._split_term(term)
                body.append(
                    TableRow(self._table_columns, [[Span(cell)] for cell in (*cells, text)], 1)
                )
            heading = Paragraph([number, Span("  "), make_bold(title)])
            yield TypesetEntry(body, document.accession, [heading], spaced=True)

    @property
    def _table_columns(self) -> list[TableColumn]:
        return [*[TableColumn(2.2)] * len(self._columns), TableColumn()]

    def _split_term(self, term: AssignedTerm) -> tuple[list[str], str]:
        """Return what stands in the columns of link and role, and the term with all the rest."""
        text = str(term)
        if term.major:
            text += "*"
        cells = []
        for name, value in (("link", term.link), ("role", term.role)):
            if measure_width(value) > MAX_CELL_WIDTH:
                text += f" ({name}: {value})"
                value = ""
            if name in self._columns:
                cells.append(value)
        if term.typed and words.match_key(term.typed) != words.match_key(term.label):
            text += f" ← {term.typed}"
        return cells, text

    def _format_term_lines(self, term: AssignedTerm) -> list[str]:
        cells, text = self._split_term(term)
        lead = "  " + "".join(flush_left(cell, MAX_CELL_WIDTH + 1) for cell in cells)
        first, *rest = fill(text.split(), WIDTH - 2, lead)
        return [first, *(f"  {line}" for line in rest)]

    @cached_property
    def _columns(self) -> list[str]:
        """Which of "link" and "role" get a column: only those that the documents use."""
        assignments = Assignment.objects.filter(document__in=self.selection.documents.values("pk"))
        pairs = list(assignments.order_by().values_list("link", "role").distinct())
        columns = []
        if any(_is_shown_in_cell(link) for link, _ in pairs):
            columns.append("link")
        if any(_is_shown_in_cell(role) for _, role in pairs):
            columns.append("role")
        return columns


def _is_shown_in_cell(value: str) -> bool:
    return 0 < measure_width(value) <= MAX_CELL_WIDTH


def _make_term_record(term: AssignedTerm) -> dict[str, Any]:
    return {
        "term": str(term),
        "link": term.link or None,
        "role": term.role or None,
        "major": term.major,
        "typed": term.typed,
    }
