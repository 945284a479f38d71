"""Lists the authors of a set of documents, each with their papers."""

from collections import defaultdict
from typing import NamedTuple

from django.db.models import QuerySet

from catalog.documents.models import Author, Document
from catalog.names import Name, is_inverted, read_name


class Paper(NamedTuple):
    rank: int  # In accession order.
    pk: int
    accession: str
    entry_number: str


class Authorship(NamedTuple):
    name: Name
    papers: list[Paper]


def list_authorships(documents: QuerySet[Document]) -> list[Authorship]:
    """Return the authors in filing order. Spellings that differ only in punctuation are one."""
    papers_by_spelling = _group_papers_by_spelling(documents)
    by_parts: dict[tuple[str, ...], Authorship] = {}
    # The first spelling gives the heading, so "Zeller, P." goes before "Zeller P".
    for spelling in sorted(papers_by_spelling, key=_rank_spelling):
        name = read_name(spelling)
        if name.heading:
            parts = (name.surname, name.particle, name.suffix.rstrip("."), *_split_given(name))
            authorship = by_parts.setdefault(parts, Authorship(name, []))
            papers = {*authorship.papers, *papers_by_spelling.pop(spelling)}
            authorship.papers[:] = sorted(papers)
    return sorted(by_parts.values(), key=lambda authorship: authorship.name.sort_key)


def _rank_spelling(spelling: str) -> tuple[bool, int, str]:
    return not is_inverted(spelling), -spelling.count("."), spelling


def _split_given(name: Name) -> list[str]:
    """Return the letters of the forenames, which "P.J.", "P. J." and "PJ" share."""
    return [letter for letter in name.given if letter not in ". "]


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
