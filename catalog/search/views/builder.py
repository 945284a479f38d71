"""The guided search page."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from catalog.accounts.access import Access, open_to
from catalog.documents.own_fields.queries import get_own_fields, is_staff
from catalog.documents.queries import uses_links
from catalog.search.forms import QueryForm


@open_to(Access.VISITOR)
def query_builder(request: HttpRequest) -> HttpResponse:
    own_fields = get_own_fields(is_staff(request.user)).values()
    form = QueryForm(request.GET or None, reverse("thesaurus:complete"), own_fields)
    if not form.is_valid() or "more" in request.GET:
        return render(request, "search/builder.html", {"form": form, "has_links": uses_links()})
    parameters = {"q": form.query()}
    if form.cleaned_data["any_link"]:
        parameters["any_link"] = "1"
    return redirect(reverse("search:results", query=parameters))
