from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django_tables2 import RequestConfig
from pyroaring import BitMap

from catalog.accounts.access import Access, open_to
from catalog.documents.links import uses_links
from catalog.errors import Refusal
from catalog.formats.documents.writing import WRITERS
from catalog.search import explaining, scope
from catalog.search.facets import facets_of
from catalog.search.reading import near_terms
from catalog.search.selection import Selection
from catalog.search.syntax import BadQuery
from catalog.search.tables import Hits, ResultTable

PAGE_LENGTH = 25


@open_to(Access.VISITOR)
def results(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()
    try:
        selection = Selection(request.GET)
    except Refusal as fault:
        return render(request, "search/results.html", {"query": query, **_pointed(fault, query)})
    within = scope.visible(request.user)
    hits = selection.hits(within)
    table = ResultTable(page := Hits(hits))
    RequestConfig(request, paginate={"per_page": PAGE_LENGTH}).configure(table)
    context = {
        "query": query,
        "selection": selection,
        "table": table,
        "count": len(hits),
        "facets": _facet_links(selection, hits),
        "narrowings": [
            (said, _without(selection.parameters, name, value))
            for name, value, said in selection.narrowings
        ],
        "writers": WRITERS,
    }
    if search := selection.search:
        narrowed = selection.filter.narrow(within)
        otherwise = search.hits(narrowed, not selection.any_link)
        context |= {
            "step": explaining.steps_of(search, narrowed, selection.any_link),
            "gained": len(otherwise - hits),
            "lost": len(hits - otherwise),
            "near": [] if hits else near_terms(search.query, selection.vocabulary),
        }
        context["has_links"] = uses_links([each.pk for each in page.shown])
        why = explaining.reasons(search, [each.pk for each in page.shown], selection.any_link)
        for document in page.shown:
            document.reasons = why[document.pk]  # type: ignore[attr-defined]
    return render(request, "search/results.html", context)


def _pointed(fault: Refusal, query: str) -> dict[str, Any]:
    if not isinstance(fault, BadQuery):
        return {"fault": str(fault)}
    start, end = fault.span
    before, after = query[:start], query[end:]
    return {
        "fault": fault.reason,
        "pointed": (before, query[start:end], after),
        "mends": [(mend, before + mend + after) for mend in fault.mends],
    }


def _facet_links(selection: Selection, hits: BitMap) -> list[tuple[str, list[tuple[Any, str]]]]:
    def address(name: str, value: str) -> str:
        narrowed = selection.parameters.copy()
        narrowed.appendlist(name, value)
        return narrowed.urlencode()

    return [
        (
            selection.filter.filters[name].label,
            [(each, address(name, each.value)) for each in choices],
        )
        for name, choices in facets_of(hits).items()
    ]


def _without(parameters: QueryDict, name: str, value: str) -> str:
    widened = parameters.copy()
    widened.setlist(name, [each for each in parameters.getlist(name) if each != value])
    return widened.urlencode()
