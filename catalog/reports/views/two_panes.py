"""The page that shows the postings of two terms side by side."""

from itertools import islice

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from catalog import words
from catalog.accounts.access import Access, open_to
from catalog.documents.models import Document
from catalog.reports.browsing.panes import Pane, find_common_documents
from catalog.search import scope
from catalog.search.tables import iter_sorted_ids
from catalog.thesaurus.models import Role

DOCUMENTS_PER_PAGE = 1000
SIDES = ("left", "right")


@open_to(Access.VISITOR)
def two_panes(request: HttpRequest) -> HttpResponse:
    parameters = {name: words.tidy(value) for name, value in request.GET.dict().items()}
    left = Pane(parameters.get("left", ""), parameters.get("left_role", ""))
    right = Pane(parameters.get("right", ""), parameters.get("right_role", ""))
    visible_ids = scope.visible(request.user)
    for pane in (left, right):
        if pane.typed:
            pane.look_up(visible_ids)
    common_ids = find_common_documents(left, right)

    # Both panes turn their pages together, so that a common number is always on both.
    shown_ids = common_ids if "common" in parameters else left.documents | right.documents
    page = Paginator(range(len(shown_ids)), DOCUMENTS_PER_PAGE).get_page(parameters.get("page"))
    page_ids = islice(iter_sorted_ids(shown_ids), max(page.start_index() - 1, 0), page.end_index())
    accessions = dict(Document.objects.filter(pk__among=page_ids).values_list("pk", "accession"))
    left.lay_out(accessions, right)
    right.lay_out(accessions, left)

    combined_query = ""
    if left.postings and right.postings:
        combined_query = f"{left.query} AND {right.query}"
    context = {
        "panes": zip(SIDES, (left, right), strict=True),
        "both": combined_query,
        "common": len(common_ids),
        "page": page,
        "roles": dict(Role.objects.values_list("code", "meaning")),
    }
    return render(request, "reports/two_panes.html", context)
