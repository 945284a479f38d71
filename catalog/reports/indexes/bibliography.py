"""The documents themselves, as references."""

from collections.abc import Iterable, Iterator
from typing import Any

from catalog.documents.models import Document
from catalog.reports.index import Index, register
from catalog.reports.layout import CONTINUED, Entry, Layout
from catalog.reports.measure import fill, flush_left

WIDTH = 100
_NUMBER_WIDTH = 10


@register
class Bibliography(Index[Document]):
    kind = "bibliography"
    title = "Bibliography"
    purpose = "The references, by accession number: where the numbers of the other indexes lead."
    when_empty = "There are no documents."

    def rows(self) -> Iterator[Document]:
        return self.selection.documents.prefetch_related("authors").iterator(1000)

    def record(self, row: Document) -> dict[str, Any]:
        fields = ("accession", "title", "year", "journal", "volume", "pages", "project")
        return {name: getattr(row, name) for name in fields} | {"authors": row.author_names}

    def layout(self) -> Layout:
        return Layout(WIDTH, f"{'Number':{_NUMBER_WIDTH}} Reference")

    def entries(self, rows: Iterable[Document]) -> Iterator[Entry]:
        indent = " " * (_NUMBER_WIDTH + 1)
        for row in rows:
            lead = flush_left(row.accession, _NUMBER_WIDTH) + " "
            source = (row.journal, row.volume, row.pages, row.project, str(row.year or ""))
            details = ("; ".join(row.author_names), ", ".join(filter(None, source)))
            lines = [line for each in details if each for line in fill(each.split(), WIDTH, indent)]
            heading = fill(row.title.split(), WIDTH - len(CONTINUED), lead)
            yield Entry(lines, row.accession, heading, spaced=True)
