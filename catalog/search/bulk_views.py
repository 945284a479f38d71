"""Adding or removing a term across a search result."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from catalog.accounts.access import Access, open_to, signed_in
from catalog.documents.bulk_indexing import add_to_all, remove_from_all
from catalog.documents.form import term_rows
from catalog.errors import Refusal
from catalog.search.selection import selected_documents
from catalog.thesaurus.models import Vocabulary

MOST_DOCUMENTS = 20_000


@open_to(Access.INDEXER)
def index_hits(request: HttpRequest) -> HttpResponse:
    try:
        hits = list(selected_documents(request).values_list("pk", flat=True))
    except Refusal:
        return redirect(reverse("search:results", query=request.GET))
    rows = term_rows.posted_rows(request.POST)[:1]
    fault = ""
    if len(hits) > MOST_DOCUMENTS:
        fault = f"One change can reach {MOST_DOCUMENTS:,} documents. Narrow the search."
    elif request.method == "POST":
        if request.POST.get("count") != str(len(hits)):
            fault = "The search finds other documents than it did. Look at the count, then go on."
        elif not rows or not (rows[0].check and rows[0].check.assigned) or rows[0].errors:
            fault = "Name a term of the thesaurus."
        else:
            return _carry_out(request, hits, rows[0])
    context = {
        "count": len(hits),
        "fault": fault,
        "row": rows[0] if rows else term_rows.Row(),
        "vocabularies": Vocabulary.objects.prefetch_related("roles"),
    }
    return render(request, "search/index_hits.html", context)


def _carry_out(request: HttpRequest, hits: list[int], row: term_rows.Row) -> HttpResponse:
    indexer, is_removal = signed_in(request), "remove" in request.POST
    if is_removal:
        row.declined = [term.pk for term in row.kept_also] + row.declined
    lines = term_rows.lines_of([row], None, indexer.pk)
    change = remove_from_all if is_removal else add_to_all
    if revision := change(hits, lines, indexer, alerts="alerts" in request.POST):
        return redirect("documents:revision", revision.pk)
    messages.info(request, "No document needed changing.")
    return redirect(request.get_full_path())
