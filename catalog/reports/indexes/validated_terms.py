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
        keys = list(self.selection.documents.values_list("pk", flat=True))
        for row in read_indexed_documents(keys, self.selection.vocabulary):
            if row.terms:
                yield row._replace(terms=sorted(row.terms, key=lambda each: each.link))

    def record(self, row: IndexedDocument) -> dict[str, Any]:
        terms = [
            {
                "term": str(each),
                "link": each.link or None,
                "role": each.role or None,
                "major": each.major,
                "typed": each.typed,
            }
            for each in row.terms
        ]
        return {"accession": row.document.accession, "title": row.document.title, "terms": terms}

    def layout(self) -> Layout:
        heads = "".join(f"{name.capitalize()} " for name in self._columns)
        legend = "A major term is marked *. After ← are the words as typed."
        return Layout(WIDTH, f"  {heads}Term", legend)

    def entries(self, rows: Iterable[IndexedDocument]) -> Iterator[IndexEntry]:
        room = WIDTH - len(CONTINUED)
        for document, _, terms in rows:
            named = shorten(f"{document.accession} {document.title}", 3 * room)
            lines = [line for each in terms for line in self._lines(each)]
            yield IndexEntry(lines, document.accession, fill(named.split(), room), spaced=True)

    def _lines(self, assigned: AssignedTerm) -> list[str]:
        lead, text = "  ", str(assigned) + "*" * assigned.major
        for name in ("link", "role"):
            value = getattr(assigned, name)
            if measure_width(value) > MAX_CELL_WIDTH:
                text, value = f"{text} ({name}: {value})", ""
            if name in self._columns:
                lead += flush_left(value, MAX_CELL_WIDTH + 1)
        if assigned.typed and words.match_key(assigned.typed) != words.match_key(assigned.label):
            text += f" ← {assigned.typed}"
        first, *rest = fill(text.split(), WIDTH - 2, lead)
        return [first, *(f"  {line}" for line in rest)]

    @cached_property
    def _columns(self) -> list[str]:
        """A library that uses neither links nor roles sees no column for them."""
        covered = Assignment.objects.filter(document__in=self.selection.documents.values("pk"))
        used = list(covered.order_by().values_list("link", "role").distinct())
        return [
            name
            for place, name in enumerate(("link", "role"))
            if any(0 < measure_width(each[place]) <= MAX_CELL_WIDTH for each in used)
        ]
