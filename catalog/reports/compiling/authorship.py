"""The authors of a set of documents, in filing order."""

from collections import defaultdict
from typing import NamedTuple

from django.db.models import QuerySet

from catalog.documents.models import Author, Document
from catalog.names import Name, read_name


class Paper(NamedTuple):
    rank: int  # In accession order.
    pk: int
    accession: str
    entry_number: str


class Authorship(NamedTuple):
    name: Name
    papers: list[Paper]


def list_authorships(documents: QuerySet[Document]) -> list[Authorship]:
    listed = documents.order_by("accession_key", "pk").values_list(*Paper._fields[1:])
    papers = {row[0]: Paper(rank, *row) for rank, row in enumerate(listed)}
    by_spelling = defaultdict(list)
    credits = Author.objects.filter(document__among=papers).order_by()
    for written, document in credits.values_list("name", "document").iterator():
        by_spelling[written].append(papers[document])

    by_heading: dict[str, Authorship] = {}
    for written in sorted(by_spelling):
        if (name := read_name(written)).heading:
            found = by_heading.setdefault(name.heading, Authorship(name, []))
            found.papers[:] = sorted({*found.papers, *by_spelling.pop(written)})
    return sorted(by_heading.values(), key=lambda each: each.name.sort_key)
