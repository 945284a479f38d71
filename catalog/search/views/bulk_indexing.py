"""The page that adds a term to all hits of a search, or removes it from them."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.documents.editing.bulk_indexing import add_to_all, remove_from_all
from catalog.documents.forms import term_rows
from catalog.errors import Refusal
from catalog.search.selection import get_selected_documents
from catalog.thesaurus.models import Vocabulary

MAX_DOCUMENTS = 20_000


@open_to(Access.INDEXER)
def index_hits(request: HttpRequest) -> HttpResponse:
    try:
        hits = list(get_selected_documents(request).values_list("pk", flat=True))
    except Refusal:
        return redirect(reverse("search:results", query=request.GET))
    rows = term_rows.read_posted_rows(request.POST)
    row = rows[0] if rows else term_rows.TermRow()
    error = ""
    if len(hits) > MAX_DOCUMENTS:
        error = f"One change can reach {MAX_DOCUMENTS:,} documents. Narrow the search."
    elif request.method == "POST":
        if request.POST.get("count") != str(len(hits)):
            error = "The search finds other documents than it did. Look at the count, then go on."
        elif not rows or not _has_valid_term(row):
            error = "Name a term of the thesaurus."
        else:
            return _apply_change(request, hits, row)
    context = {
        "count": len(hits),
        "fault": error,
        "row": row,
        "vocabularies": Vocabulary.objects.prefetch_related("roles"),
    }
    return render(request, "search/index_hits.html", context)


def _has_valid_term(row: term_rows.TermRow) -> bool:
    return bool(row.check and row.check.assigned and not row.errors)


def _apply_change(request: HttpRequest, hits: list[int], row: term_rows.TermRow) -> HttpResponse:
    indexer = get_signed_in_user(request)
    change = add_to_all
    if "remove" in request.POST:
        change = remove_from_all
        # Only the named term goes, not its "index also" terms.
        row.declined = [term.pk for term in row.kept_also] + row.declined
    lines = term_rows.convert_to_lines([row], None, indexer.pk)
    revision = change(hits, lines, indexer, alerts="alerts" in request.POST)
    if revision:
        return redirect("documents:revision", revision.pk)
    messages.info(request, "No document needed changing.")
    return redirect(request.get_full_path())
