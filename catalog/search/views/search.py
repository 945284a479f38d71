"""The results page."""

from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django_tables2 import RequestConfig

from catalog.accounts.access import Access, open_to
from catalog.documents.own_fields.queries import is_staff
from catalog.documents.queries import uses_links
from catalog.errors import Refusal
from catalog.formats.documents.writers import WRITERS
from catalog.search import scope
from catalog.search.facets import Facet, FacetChoice, offer_facets
from catalog.search.personal import reading_list
from catalog.search.personal.owners import get_owner
from catalog.search.personal.views import redirect_to_expanded
from catalog.search.plain.operators import MOST_WORDS_IN_GROUP
from catalog.search.plain.set_numbers import find_set_numbers
from catalog.search.plain.summary import summarise
from catalog.search.plain.translation import Reading, is_exact_query
from catalog.search.query import explanations
from catalog.search.query.evaluation import Search
from catalog.search.query.exact_matches import write_query_with_matches
from catalog.search.query.resolution import find_similar_terms
from catalog.search.query.syntax import BadQuery
from catalog.search.ranking.results import RankedSearch
from catalog.search.ranking.table import RankedTableData
from catalog.search.selection import Selection
from catalog.search.tables import ResultTable
from catalog.search.year_chart import build_year_chart
from catalog.thesaurus.queries import similar_terms

PAGE_SIZE = 25
FEW_HITS = 25  # With fewer full matches, partial ones follow them.


@open_to(Access.VISITOR)
def results(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()
    collection = scope.visible(request.user)
    try:
        if request.GET.get("read") not in (Reading.EXACT, Reading.WORDS) and find_set_numbers(
            query
        ):
            return redirect_to_expanded(request, collection)
        ranked = RankedSearch(request.GET, collection, is_staff(request.user))
    except Refusal as refusal:
        return render(request, "search/results.html", _build_error_context(refusal, query))
    selection = ranked.selection
    table_data = RankedTableData(ranked, with_partial=len(ranked.hits) < FEW_HITS)
    table = ResultTable(table_data, order_by=() if ranked.question else None)
    RequestConfig(request, paginate={"per_page": PAGE_SIZE}).configure(table)
    parameters = _build_page_parameters(request, selection)
    facets = offer_facets(ranked.hits, selection.filter.own_facets, request.GET.get("more", ""))
    facet_links = _build_facet_links(selection, parameters, facets)
    context = {
        "query": query,
        "selection": selection,
        "parameters": parameters,
        "table": table,
        "count": len(ranked.hits),
        "partial_count": table_data.partial_count,
        "can_rank": bool(ranked.question),
        "is_ranked": not table_data.sort,
        "facets": facet_links,
        "facet_rows": list(zip(facets.items(), facet_links, strict=True)),
        "year_chart": build_year_chart(ranked.hits),
        "listed_ids": reading_list.get_listed_ids(get_owner(request), collection),
        "narrowings": _build_removal_links(selection, parameters),
        "writers": WRITERS,
    }
    if selection.search:
        context |= _build_reading_context(ranked, selection.search)
        context["has_links"] = uses_links([document.pk for document in table_data.shown])
    return render(request, "search/results.html", context)


def _build_page_parameters(request: HttpRequest, selection: Selection) -> QueryDict:
    """Return the parameters for links back to this page. They have the words as typed."""
    parameters = selection.parameters.copy()
    for name in ("q", "read"):
        if value := request.GET.get(name, "").strip():
            parameters[name] = value
    return parameters


def _build_reading_context(ranked: RankedSearch, search: Search) -> dict[str, Any]:
    """Return how the search was read, and what other readings would find."""
    selection = ranked.selection
    translation = ranked.translation
    # What the query would find with the "any link" switch the other way.
    other_hits = search.hits(ranked.narrowed, not selection.any_link)
    unknown_words = ""
    if translation.is_words_alone and not any(subject.labels for subject in translation.subjects):
        unknown_words = translation.typed
    near = []
    if not ranked.hits:
        near = find_similar_terms(search.query, selection.vocabulary)
        if unknown_words and len(translation.subjects) <= MOST_WORDS_IN_GROUP:
            near = similar_terms.find_similar_terms(unknown_words, selection.vocabulary, limit=3)
    return {
        "translation": translation,
        "reading": ranked.reading,
        "is_exact_query": ranked.reading is not Reading.EXACT or is_exact_query(translation.typed),
        "summary": summarise(translation),
        "doubtful_words": list(dict.fromkeys(map(str.lower, translation.doubtful_words))),
        "unknown_words": unknown_words,
        "correction": ranked.suggest_spelling(),
        "gained": len(other_hits - ranked.hits),
        "lost": len(ranked.hits - other_hits),
        "step": explanations.explain_query(search, ranked.narrowed, selection.any_link),
        "near": near,
        "followed_matches": explanations.list_followed_matches(search.query),
        "query_with_matches": write_query_with_matches(translation.query, search.query),
    }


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
    selection: Selection, page_parameters: QueryDict, offered: dict[str, Facet]
) -> list[tuple[str, list[tuple[FacetChoice, str]]]]:
    """Return each facet's label and choices, each choice with the query string that adds it."""
    facets = []
    for name, facet in offered.items():
        links = []
        for choice in facet.choices:
            parameters = page_parameters.copy()
            parameters.appendlist(name, choice.value)
            links.append((choice, parameters.urlencode()))
        facets.append((selection.filter.filters[name].label, links))
    return facets


def _build_removal_links(selection: Selection, page_parameters: QueryDict) -> list[tuple[str, str]]:
    """Return the description of each filter in force, with the query string that removes it."""
    links = []
    for name, value, description in selection.narrowings:
        parameters = page_parameters.copy()
        parameters.setlist(name, [other for other in parameters.getlist(name) if other != value])
        links.append((description, parameters.urlencode()))
    return links
