"""The documents that are most like one. A record's page asks for them once it has loaded."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from catalog.accounts.access import Access, open_to
from catalog.documents.visibility import visible_documents
from catalog.search import scope
from catalog.search.tables import load_documents

SHOWN_ON_RECORD = 5
SHOWN_ON_PAGE = 25
SHORTLIST = 300


@open_to(Access.VISITOR)
def similar(request: HttpRequest, pk: int) -> HttpResponse:
    # Imported here, so that the site starts without NumPy and SciPy.
    from catalog.search.ranking.similar import rank_similar

    document = get_object_or_404(visible_documents(request.user), pk=pk)
    ranked = rank_similar([pk], collection=scope.visible(request.user), shortlist=SHORTLIST)
    alike_ids = [other_id for other_id, likeness in ranked[:SHOWN_ON_PAGE] if likeness > 0]
    template = "search/similar.html"
    has_more = False
    if request.headers.get("HX-Request"):
        template = "search/similar_list.html"
        has_more = len(alike_ids) > SHOWN_ON_RECORD
        del alike_ids[SHOWN_ON_RECORD:]
    context = {"original": document, "documents": load_documents(alike_ids), "has_more": has_more}
    return render(request, template, context)
