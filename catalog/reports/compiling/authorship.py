"""Lists the authors of a set of documents, each with their papers."""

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
    """Return the authors in filing order. Spellings that print alike are one author."""
    papers_by_spelling = _group_papers_by_spelling(documents)
    by_heading: dict[str, Authorship] = {}
    for spelling in sorted(papers_by_spelling):
        name = read_name(spelling)
        if name.heading:
            authorship = by_heading.setdefault(name.heading, Authorship(name, []))
            papers = {*authorship.papers, *papers_by_spelling.pop(spelling)}
            authorship.papers[:] = sorted(papers)
    return sorted(by_heading.values(), key=lambda authorship: authorship.name.sort_key)


def _group_papers_by_spelling(documents: QuerySet[Document]) -> dict[str, list[Paper]]:
    rows = documents.order_by("accession_key", "pk").values_list("pk", "accession", "entry_number")
    papers = {}
    for rank, (pk, accession, entry_number) in enumerate(rows):
        papers[pk] = Paper(rank, pk, accession, entry_number)

    papers_by_spelling = defaultdict(list)
    authors = Author.objects.filter(document__among=papers).order_by()
    for spelling, document_id in authors.values_list("name", "document").iterator():
        papers_by_spelling[spelling].append(papers[document_id])
    return papers_by_spelling
