"""The documents that a results page shows, for whatever else acts on the same address."""

from django.db.models import QuerySet
from django.http import HttpRequest

from catalog.documents.models import Document
from catalog.documents.queries import visible_documents
from catalog.search.filters import ResultFilter
from catalog.search.finding import find


def narrowed_hits(request: HttpRequest) -> ResultFilter:
    hits = visible_documents(request.user)
    if query := request.GET.get("q", "").strip():
        hits = find(query, hits, any_link="any_link" in request.GET)
    return ResultFilter(request.GET, hits)


def selected_documents(request: HttpRequest) -> QuerySet[Document]:
    return narrowed_hits(request).qs
