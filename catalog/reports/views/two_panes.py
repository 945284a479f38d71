from itertools import islice

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from catalog import words
from catalog.accounts.access import Access, open_to
from catalog.documents.models import Document
from catalog.reports.browsing.panes import Pane, find_common_documents
from catalog.search import scope
from catalog.search.tables import in_order
from catalog.thesaurus.models import Role

DOCUMENTS_PER_PAGE = 1000
SIDES = ("left", "right")


@open_to(Access.VISITOR)
def two_panes(request: HttpRequest) -> HttpResponse:
    asked = {name: words.tidy(value) for name, value in request.GET.dict().items()}
    left, right = (Pane(asked.get(side, ""), asked.get(f"{side}_role", "")) for side in SIDES)
    within = scope.visible(request.user)
    for pane in (left, right):
        if pane.typed:
            pane.look_up(within)
    common = find_common_documents(left, right)
    # Both panes turn their pages together, so that a common number is always on both.
    shown = common if "common" in asked else left.documents | right.documents
    page = Paginator(range(len(shown)), DOCUMENTS_PER_PAGE).get_page(asked.get("page"))
    keys = islice(in_order(shown), max(page.start_index() - 1, 0), page.end_index())
    accessions = dict(Document.objects.filter(pk__among=keys).values_list("pk", "accession"))
    left.lay_out(accessions, right)
    right.lay_out(accessions, left)
    context = {
        "panes": zip(SIDES, (left, right), strict=True),
        "both": f"{left.query} AND {right.query}" if left.postings and right.postings else "",
        "common": len(common),
        "page": page,
        "roles": dict(Role.objects.values_list("code", "meaning")),
    }
    return render(request, "reports/two_panes.html", context)
