from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django_tables2 import RequestConfig

from catalog.accounts.access import Access, open_to
from catalog.search.selection import narrowed_hits
from catalog.search.syntax import BadQuery
from catalog.search.tables import ResultTable


@open_to(Access.VISITOR)
def results(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()
    try:
        narrowing = narrowed_hits(request)
    except BadQuery as fault:
        return render(request, "search/results.html", {"query": query, **_shown(fault, query)})
    table = ResultTable(narrowing.qs.prefetch_related("authors"))
    RequestConfig(request, paginate={"per_page": 25}).configure(table)
    context = {"query": query, "table": table, "filter": narrowing}
    return render(request, "search/results.html", context)


def _shown(fault: BadQuery, query: str) -> dict[str, Any]:
    start, end = fault.span
    before, after = query[:start], query[end:]
    return {
        "fault": fault,
        "pointed": (before, query[start:end], after),
        "mends": [(mend, before + mend + after) for mend in fault.mends],
    }
