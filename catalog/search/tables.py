"""The table of hits. Only the page that is shown is ever read from the database."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import django_tables2 as tables
from django_tables2.data import TableData
from pyroaring import BitMap

from catalog.documents.models import Document
from catalog.search.models import PostedRecord

# Up to this many hits are sorted. More are picked out while the sort's own index is read.
FEW = 3000
SORT_KEYS = {
    "accession": "accession_key",
    "title": "title_key",
    "author": "author_key",
    "year": "year",
}


def in_order(hits: BitMap, sort: str = "accession") -> Iterator[int]:
    sign = "-" if sort.startswith("-") else ""
    ordered = PostedRecord.objects.order_by(sign + SORT_KEYS[sort.lstrip("-")], f"{sign}pk")
    if len(hits) <= FEW:
        ordered = ordered.filter(pk__among=hits)
    return (pk for pk in ordered.values_list("pk", flat=True).iterator(500) if pk in hits)


class Hits(TableData):
    def __init__(self, hits: BitMap) -> None:
        super().__init__(hits)
        self.sort = "accession"
        self.shown: list[Document] = []

    def __len__(self) -> int:
        return len(self.data)

    def __getitem__(self, places: Any) -> list[Document]:
        keys = list(islice(in_order(self.data, self.sort), places.start, places.stop))
        found = (
            Document.objects.defer("abstract", "extra").prefetch_related("authors").in_bulk(keys)
        )
        self.shown = [found[pk] for pk in keys if pk in found]
        return self.shown

    def order_by(self, aliases: Any) -> None:
        self.sort = aliases[0] if aliases else "accession"


class ResultTable(tables.Table):
    accession = tables.Column("Number", attrs={"td": {"class": "accession"}})
    title = tables.TemplateColumn(template_name="search/hit.html")
    author = tables.Column("First author", empty_values=())
    year = tables.Column(default="")

    class Meta:
        attrs = {"class": "results"}
        order_by = ("accession",)

    def render_author(self, record: Document) -> str:
        names = record.author_names
        return "".join(names[:1]) + (" et al." if len(names) > 1 else "")
