"""The documents that a results page selects, also for the exports and alerts made from it."""

from functools import cached_property

from django.db.models import QuerySet
from django.http import HttpRequest, QueryDict
from pyroaring import BitMap

from catalog import words
from catalog.database import is_valid_id
from catalog.documents.models import Document
from catalog.documents.own_fields.queries import get_own_fields, is_staff
from catalog.documents.visibility import visible_documents
from catalog.errors import Refusal
from catalog.formats.documents.columns import get_own_slug
from catalog.search import scope
from catalog.search.filters import ResultFilter, read_document_ids
from catalog.search.query.evaluation import Search
from catalog.thesaurus.models import Term
from catalog.thesaurus.vocabularies import get_vocabulary

PARAMETERS = ("q", "any_link", "vocabulary", *ResultFilter.base_filters)


class Selection:
    """A query with its switches and filters, from a page's parameters. Raises `Refusal`."""

    def __init__(self, parameters: QueryDict, *, for_staff: bool = False) -> None:
        self.for_staff = for_staff
        own_fields = get_own_fields(for_staff)
        own_names = [name for name in parameters if get_own_slug(name)]
        for own_slug in map(get_own_slug, own_names):
            if own_slug not in own_fields:
                raise Refusal(f"There is no field “{own_slug}” to narrow by.")
        self.parameters = QueryDict(mutable=True)
        for name in (*PARAMETERS, *own_names):
            values = [value for value in map(words.tidy, parameters.getlist(name)) if value]
            if values:
                self.parameters.setlist(name, values)
        self.text = parameters.get("q", "").strip()
        self.any_link = self.parameters.get("any_link", "0").lower() not in ("0", "false")
        slug = self.parameters.get("vocabulary")
        self.vocabulary = get_vocabulary(slug) if slug else None
        self.search = None
        if self.text:
            self.search = Search(self.text, self.vocabulary, for_staff=for_staff)
        self.filter = ResultFilter(self.parameters, own_fields.values())

    def hits(self, within: BitMap) -> BitMap:
        narrowed = self.filter.narrow(within)
        if self.search is None:
            return narrowed
        return self.search.hits(narrowed, self.any_link)

    @cached_property
    def narrowings(self) -> list[tuple[str, str, str]]:
        """The filters in force, each as its parameter, its value and a description."""
        term_ids = filter(is_valid_id, self.parameters.getlist("term"))
        terms = {str(term.pk): term for term in Term.objects.filter(pk__in=list(term_ids))}
        narrowings = []
        for name, result_filter in self.filter.filters.items():
            for value in self.parameters.getlist(name):
                shown = terms.get(value, value) if name == "term" else value
                if name == "documents":
                    shown = str(len(read_document_ids(value)))
                narrowings.append((name, value, f"{result_filter.label}: {shown}"))
        return narrowings

    def describe(self) -> str:
        """Return the query and its filters as one line."""
        query = self.text
        if query and self.any_link:
            query += " (in any link)"
        parts = [words.tidy(query)]
        for _, _, description in self.narrowings:
            parts.append(description)
        return "; ".join(filter(None, parts))


def get_selected_documents(request: HttpRequest) -> QuerySet[Document]:
    """Return the hits of the request's search that its user may see."""
    hits = Selection(request.GET, for_staff=is_staff(request.user)).hits(scope.released())
    return visible_documents(request.user).filter(pk__among=hits)
