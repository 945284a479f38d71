"""The documents that a results page shows, for whatever else acts on the same address."""

from functools import cached_property

from django.db.models import QuerySet
from django.http import HttpRequest, QueryDict
from pyroaring import BitMap

from catalog import words
from catalog.documents.models import Document
from catalog.documents.queries import visible_documents
from catalog.search import scope
from catalog.search.filters import ResultFilter
from catalog.search.finding import Search
from catalog.thesaurus.models import Term
from catalog.thesaurus.vocabularies import vocabulary_named

PARAMETERS = ("q", "any_link", "vocabulary", *ResultFilter.base_filters)


class Selection:
    """A query with its switches and filters, from a page's parameters. Raises `Refusal`."""

    def __init__(self, parameters: QueryDict) -> None:
        self.parameters = QueryDict(mutable=True)
        for name in PARAMETERS:
            if values := [each for each in map(words.tidy, parameters.getlist(name)) if each]:
                self.parameters.setlist(name, values)
        self.text = parameters.get("q", "").strip()
        self.any_link = self.parameters.get("any_link", "0").lower() not in ("0", "false")
        slug = self.parameters.get("vocabulary")
        self.vocabulary = vocabulary_named(slug) if slug else None
        self.search = Search(self.text, self.vocabulary) if self.text else None
        self.filter = ResultFilter(self.parameters)

    def hits(self, within: BitMap) -> BitMap:
        narrowed = self.filter.narrow(within)
        return self.search.hits(narrowed, self.any_link) if self.search else narrowed

    @cached_property
    def narrowings(self) -> list[tuple[str, str, str]]:
        """Each filter in force: its parameter, its value, and how to say it."""
        keys = [
            each for each in self.parameters.getlist("term") if each.isdecimal() and len(each) < 19
        ]
        terms = {str(term.pk): term for term in Term.objects.filter(pk__in=keys)}
        return [
            (name, value, f"{each.label}: {terms.get(value, value) if name == 'term' else value}")
            for name, each in self.filter.filters.items()
            for value in self.parameters.getlist(name)
        ]

    def describe(self) -> str:
        query = f"{self.text} (in any link)" if self.text and self.any_link else self.text
        return "; ".join(filter(None, [words.tidy(query), *(said for *_, said in self.narrowings)]))


def selected_documents(request: HttpRequest) -> QuerySet[Document]:
    hits = Selection(request.GET).hits(scope.released())
    return visible_documents(request.user).filter(pk__among=hits)
