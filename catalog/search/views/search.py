"""The results page."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django_tables2 import RequestConfig
from pyroaring import BitMap

from catalog.accounts.access import Access, open_to
from catalog.documents.own_fields.queries import is_staff
from catalog.documents.queries import uses_links
from catalog.errors import Refusal
from catalog.formats.documents.writers import WRITERS
from catalog.search import scope
from catalog.search.facets import FacetChoice, build_facets
from catalog.search.query import explanations
from catalog.search.query.resolution import find_similar_terms
from catalog.search.query.syntax import BadQuery
from catalog.search.selection import Selection
from catalog.search.tables import HitTableData, ResultTable

PAGE_SIZE = 25


@open_to(Access.VISITOR)
def results(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()
    try:
        selection = Selection(request.GET, for_staff=is_staff(request.user))
    except Refusal as refusal:
        return render(request, "search/results.html", _build_error_context(refusal, query))
    visible = scope.visible(request.user)
    hits = selection.hits(visible)
    table_data = HitTableData(hits)
    table = ResultTable(table_data)
    RequestConfig(request, paginate={"per_page": PAGE_SIZE}).configure(table)
    context = {
        "query": query,
        "selection": selection,
        "table": table,
        "count": len(hits),
        "facets": _build_facet_links(selection, hits),
        "narrowings": _build_removal_links(selection),
        "writers": WRITERS,
    }
    search = selection.search
    if search:
        narrowed = selection.filter.narrow(visible)
        # What the query would find with the "any link" switch the other way.
        other_hits = search.hits(narrowed, not selection.any_link)
        context["gained"] = len(other_hits - hits)
        context["lost"] = len(hits - other_hits)
        context["step"] = explanations.explain_query(search, narrowed, selection.any_link)
        context["near"] = [] if hits else find_similar_terms(search.query, selection.vocabulary)

        shown_ids = [document.pk for document in table_data.shown]
        context["has_links"] = uses_links(shown_ids)
        reasons = explanations.explain_hits(search, shown_ids, selection.any_link)
        for document in table_data.shown:
            document.reasons = reasons[document.pk]  # type: ignore[attr-defined]
    return render(request, "search/results.html", context)


def _build_error_context(refusal: Refusal, query: str) -> dict[str, Any]:
    """Return the error and, for a bad query, the part at fault and the corrected queries."""
    if not isinstance(refusal, BadQuery):
        return {"query": query, "fault": str(refusal)}
    start, end = refusal.span
    before = query[:start]
    after = query[end:]
    return {
        "query": query,
        "fault": refusal.reason,
        "pointed": (before, query[start:end], after),
        "mends": [(fix, before + fix + after) for fix in refusal.mends],
    }


def _build_facet_links(
    selection: Selection, hits: BitMap
) -> list[tuple[str, list[tuple[FacetChoice, str]]]]:
    """Return each facet's label and choices, each choice with the query string that adds it."""
    facets = []
    for name, choices in build_facets(hits, selection.filter.own_facets).items():
        links = []
        for choice in choices:
            parameters = selection.parameters.copy()
            parameters.appendlist(name, choice.value)
            links.append((choice, parameters.urlencode()))
        facets.append((selection.filter.filters[name].label, links))
    return facets


def _build_removal_links(selection: Selection) -> list[tuple[str, str]]:
    """Return the description of each filter in force, with the query string that removes it."""
    links = []
    for name, value, description in selection.narrowings:
        parameters = selection.parameters.copy()
        parameters.setlist(name, [other for other in parameters.getlist(name) if other != value])
        links.append((description, parameters.urlencode()))
    return links
