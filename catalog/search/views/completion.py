"""Completion in the search box."""

from django.http import HttpRequest, JsonResponse

from catalog.accounts.access import Access, open_to
from catalog.search import scope
from catalog.search.completion import complete_query
from catalog.search.query.syntax import blank_controls


@open_to(Access.VISITOR)
def complete(request: HttpRequest) -> JsonResponse:
    """Return the offers in the shape that `term-complete.js` shows."""
    typed = blank_controls(request.GET.get("q", ""))
    results: list[dict[str, object]] = []
    for offer in complete_query(typed, scope.visible(request.user)):
        result = {"label": offer.query, "text": offer.text, "via": offer.via}
        results.append(result | {"vocabulary": offer.kind, "postings": None, "parents": []})
    return JsonResponse({"results": results})
