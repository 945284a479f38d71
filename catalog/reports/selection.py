"""What an index covers."""

from dataclasses import dataclass

from django.db.models import QuerySet
from django.http import QueryDict

from catalog.documents.models import Document
from catalog.search import scope, selection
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


def select(within: QuerySet[Document], parameters: QueryDict) -> Selection:
    """By the parameters of a results page."""
    search = selection.Selection(parameters)
    if described := search.describe():
        within = within.filter(pk__among=search.hits(scope.released()))
    return Selection(within, search.vocabulary, described)
