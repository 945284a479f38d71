from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from catalog.accounts.access import Access, open_to
from catalog.documents.links import uses_links
from catalog.search.builder import QueryForm


@open_to(Access.VISITOR)
def build(request: HttpRequest) -> HttpResponse:
    form = QueryForm(request.GET or None, reverse("thesaurus:complete"))
    if not form.is_valid() or "more" in request.GET:
        return render(request, "search/builder.html", {"form": form, "has_links": uses_links()})
    switches = {"any_link": "1"} if form.cleaned_data["any_link"] else {}
    return redirect(reverse("search:results", query={"q": form.query(), **switches}))
