"""Documents with their authors and assigned terms, read a few at a time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from catalog.database import chunked
from catalog.documents.models import Assignment, Author, Document
from catalog.thesaurus.models import Vocabulary

DOCUMENTS_PER_QUERY = 500


class AssignedTerm(NamedTuple):
    term: int
    label: str
    qualifier: str
    short_code: str
    link: str
    role: str
    major: bool
    typed: str

    def __str__(self) -> str:
        return f"{self.label} [{self.qualifier}]" if self.qualifier else self.label


class IndexedDocument(NamedTuple):
    document: Document
    authors: list[str]
    terms: list[AssignedTerm]  # As the indexer gave them.


def read_indexed_documents(
    keys: Iterable[int], vocabulary: Vocabulary | None
) -> Iterator[IndexedDocument]:
    """In the order of the keys."""
    columns = (
        "term",
        "term__label",
        "term__qualifier",
        "term__short_code",
        *AssignedTerm._fields[4:],
    )
    for some in chunked(keys, DOCUMENTS_PER_QUERY):
        authors, terms = defaultdict(list), defaultdict(list)
        for pk, name in Author.objects.filter(document__among=some).values_list("document", "name"):
            authors[pk].append(name)
        assignments = Assignment.objects.filter(document__among=some)
        # Sifted here: in the query, SQLite would try every term with every document.
        for pk, home, *assigned in assignments.values_list(
            "document", "term__vocabulary", *columns
        ):
            if vocabulary is None or home == vocabulary.pk:
                terms[pk].append(AssignedTerm(*assigned))
        documents = Document.objects.defer("extra").in_bulk(some)
        yield from (
            IndexedDocument(documents[pk], authors[pk], terms[pk]) for pk in some if pk in documents
        )
