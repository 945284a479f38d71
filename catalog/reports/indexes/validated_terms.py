"""The working list of each document's terms, as they stand after validation."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from catalog import words
from catalog.accounts.access import Access
from catalog.documents.models import Assignment
from catalog.reports.compiling.indexed_documents import Assigned, Indexed, indexed_documents
from catalog.reports.index import Index, register
from catalog.reports.layout import CONTINUED, Entry, Layout
from catalog.reports.measure import fill, flush_left, shorten, width_of

WIDTH = 60
WIDEST_CELL = 4  # A longer link or role follows its term.


@register
class ValidatedTerms(Index[Indexed]):
    kind = "validated-terms"
    title = "Validated terms"
    purpose = (
        "Each document with its links, roles and terms, and the words that were exchanged "
        "for them. A working list for checking the indexing."
    )
    when_empty = "These documents have no terms from the thesaurus. Index them first."
    access = Access.INDEXER

    def rows(self) -> Iterator[Indexed]:
        keys = list(self.selection.documents.values_list("pk", flat=True))
        for row in indexed_documents(keys, self.selection.vocabulary):
            if row.terms:
                yield row._replace(terms=sorted(row.terms, key=lambda each: each.link))

    def record(self, row: Indexed) -> dict[str, Any]:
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

    def entries(self, rows: Iterable[Indexed]) -> Iterator[Entry]:
        room = WIDTH - len(CONTINUED)
        for document, _, terms in rows:
            named = shorten(f"{document.accession} {document.title}", 3 * room)
            lines = [line for each in terms for line in self._lines(each)]
            yield Entry(lines, document.accession, fill(named.split(), room), spaced=True)

    def _lines(self, assigned: Assigned) -> list[str]:
        lead, text = "  ", str(assigned) + "*" * assigned.major
        for name in ("link", "role"):
            value = getattr(assigned, name)
            if width_of(value) > WIDEST_CELL:
                text, value = f"{text} ({name}: {value})", ""
            if name in self._columns:
                lead += flush_left(value, WIDEST_CELL + 1)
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
            if any(0 < width_of(each[place]) <= WIDEST_CELL for each in used)
        ]
