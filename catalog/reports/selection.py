"""What an index covers."""

from dataclasses import dataclass

from django.db.models import QuerySet

from catalog import words
from catalog.documents.models import Document
from catalog.search.finding import find
from catalog.thesaurus.models import Vocabulary


@dataclass(frozen=True)
class Selection:
    documents: QuerySet[Document]
    vocabulary: Vocabulary | None = None  # Whose terms to print; None for every vocabulary's.
    query: str = ""

    def describe(self) -> str:
        count = self.documents.count()
        covers = f"Search: {self.query}" if self.query else "Whole collection"
        return f"{count:,} document{'' if count == 1 else 's'} · {covers}"


def select(
    within: QuerySet[Document],
    query: str = "",
    vocabulary: Vocabulary | None = None,
    any_link: bool = False,
) -> Selection:
    query = words.tidy(query)
    if not query:
        return Selection(within, vocabulary)
    found = find(query, within, vocabulary=vocabulary, any_link=any_link)
    return Selection(found, vocabulary, f"{query} (in any link)" if any_link else query)
