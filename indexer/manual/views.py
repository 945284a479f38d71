"""The manual's pages. They are the same in every library, so anyone may read them."""

from django.http import FileResponse, Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render

from catalog.accounts.access import Access, open_to
from indexer.manual.pages import INDEX, list_files, render_page


@open_to(Access.ANYONE)
def manual_page(request: HttpRequest, page: str = INDEX) -> HttpResponseBase:
    path = list_files().get(page)
    if path is None:
        raise Http404
    if path.suffix != ".md":
        return FileResponse(path.open("rb"))
    return render(request, "manual/page.html", {"page": render_page(path)})
