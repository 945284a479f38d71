"""The table of hits. Only the page that is shown is ever read from the database."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

import django_tables2 as tables
from django.template import Context, Engine
from django_tables2.data import TableData
from pyroaring import BitMap

from catalog.database import chunked
from catalog.documents.models import Document
from catalog.search.models import PostedRecord

# Up to this many hits are sorted. More are picked out while the sort's own index is read.
MAX_HITS_TO_SORT = 3000
SORT_KEYS = {
    "accession": "accession_key",
    "title": "title_key",
    "author": "author_key",
    "year": "year",
}


def iter_sorted_ids(hits: BitMap, sort: str = "accession") -> Iterator[int]:
    """Yield the ids of the hits in order. `sort` is a column, with "-" for descending."""
    sign = "-" if sort.startswith("-") else ""
    ordered = PostedRecord.objects.order_by(sign + SORT_KEYS[sort.lstrip("-")], f"{sign}pk")
    if len(hits) <= MAX_HITS_TO_SORT:
        ordered = ordered.filter(pk__among=hits)
    return (pk for pk in ordered.values_list("pk", flat=True).iterator(500) if pk in hits)


def load_documents(document_ids: Sequence[int]) -> list[Document]:
    """Return the documents that still exist, in this order, with what a list of hits shows."""
    queryset = Document.objects.defer("abstract", "extra").prefetch_related("authors", "compounds")
    documents = queryset.in_bulk(document_ids)
    return [documents[pk] for pk in document_ids if pk in documents]


def iter_accessions(document_ids: Iterable[int]) -> Iterator[str]:
    """Yield the accession numbers of the documents that still exist, in this order."""
    for chunk in chunked(document_ids, 2000):
        documents = Document.objects.filter(pk__among=chunk).order_by()
        accessions = dict(documents.values_list("pk", "accession"))
        yield from (accessions[pk] for pk in chunk if pk in accessions)


class HitTableData(TableData):
    """Gives django-tables2 the documents of one page, and keeps them in `shown`."""

    def __init__(self, hits: BitMap) -> None:
        super().__init__(hits)
        self.sort = "accession"
        self.shown: list[Document] = []

    def __len__(self) -> int:
        return len(self.data)

    def __getitem__(self, places: Any) -> list[Document]:
        sorted_ids = iter_sorted_ids(self.data, self.sort)
        page_ids = list(islice(sorted_ids, places.start, places.stop))
        self.shown = load_documents(page_ids)
        return self.shown

    def order_by(self, aliases: Any) -> None:
        self.sort = aliases[0] if aliases else "accession"


class HitColumn(tables.TemplateColumn):
    """Renders in the page's own context, so that its processors do not run again for each row."""

    def render(self, record: Document, table: tables.Table) -> str:
        context = getattr(table, "context", None) or Context()
        with context.push(record=record):
            return Engine.get_default().get_template(self.template_name).render(context)


class ResultTable(tables.Table):
    accession = tables.Column("Number", attrs={"td": {"class": "accession"}})
    title = HitColumn(template_name="search/hit.html")
    author = tables.Column("First author", empty_values=())
    year = tables.Column(default="")

    class Meta:
        attrs = {"class": "results"}
        order_by = ("accession",)

    def render_author(self, record: Document) -> str:
        names = record.author_names
        if not names:
            return ""
        if len(names) == 1:
            return names[0]
        return f"{names[0]} et al."
