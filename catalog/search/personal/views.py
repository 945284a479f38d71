"""The pages of a person's search history and list."""

from typing import NamedTuple

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from pyroaring import BitMap

from catalog import words
from catalog.accounts.access import Access, open_to
from catalog.database import is_valid_id
from catalog.documents.own_fields.queries import is_staff
from catalog.errors import Refusal
from catalog.formats.documents.writers import WRITERS
from catalog.limits import LONGEST_QUERY
from catalog.search import scope
from catalog.search.filters import write_document_ids
from catalog.search.personal import combining, history, reading_list
from catalog.search.personal.models import PastSearch
from catalog.search.personal.owners import get_or_create_owner, get_owner
from catalog.search.selection import Selection
from catalog.search.tables import load_documents

SEARCHES_PER_PAGE = 20
DOCUMENTS_PER_PAGE = 100


class HistoryRow(NamedTuple):
    search: PastSearch
    narrowings: list[str]
    documents: int
    error: str = ""


def redirect_to_expanded(request: HttpRequest, collection: BitMap) -> HttpResponse:
    """Answer a search for #1 AND #2 with an address that anyone can use, or raise `Refusal`."""
    parameters, remarks = combining.expand_sets(
        request.GET, get_owner(request), collection, is_staff(request.user)
    )
    selection = Selection(parameters, for_staff=is_staff(request.user))
    history.record_search(get_owner(request), words.tidy(request.GET["q"]), selection)
    for remark in remarks:
        messages.warning(request, remark)
    return redirect(f"{reverse('search:results')}?{parameters.urlencode()}")


@open_to(Access.VISITOR)
@never_cache
def show_history(request: HttpRequest) -> HttpResponse:
    searches = history.get_searches(get_owner(request))
    page = Paginator(searches, SEARCHES_PER_PAGE).get_page(request.GET.get("page"))
    collection = scope.visible(request.user)
    rows = [_count_hits(search, collection, is_staff(request.user)) for search in page]
    return render(request, "search/history.html", {"page": page, "rows": rows})


@open_to(Access.VISITOR)
@require_POST
def record_search(request: HttpRequest) -> HttpResponse:
    """Number a search. Its page asks for this once loaded, so that it never waits for a write."""
    context: dict[str, object] = {}
    try:
        selection = Selection(request.GET, for_staff=is_staff(request.user))
        if not selection.text and not selection.narrowings:
            raise Refusal("There is no search to keep.")
        typed = words.tidy(request.POST.get("typed", ""))[:LONGEST_QUERY]
        context["past"] = history.record_search(get_or_create_owner(request), typed, selection)
    except Refusal as refusal:
        context["error"] = str(refusal)
    if request.headers.get("HX-Request"):
        return render(request, "search/set_number.html", context)
    if "error" in context:
        messages.error(request, str(context["error"]))
    return redirect("search:history")


@open_to(Access.VISITOR)
@require_POST
def change_history(request: HttpRequest) -> HttpResponse:
    """Clear the history, or combine the ticked searches."""
    action = request.POST.get("action")
    if action == "clear":
        history.clear_history(get_owner(request))
        messages.success(request, "Your search history is cleared.")
        return redirect("search:history")
    numbers = sorted(_read_ids(request, "number"))
    if action not in ("AND", "OR") or len(numbers) < 2:
        messages.error(request, "Tick two or more searches to combine.")
        return redirect("search:history")
    query = f" {action} ".join(f"#{number}" for number in numbers)
    return redirect(reverse("search:results", query={"q": query}))


@open_to(Access.VISITOR)
@never_cache
def show_list(request: HttpRequest) -> HttpResponse:
    listed_ids = reading_list.get_listed_ids(get_owner(request), scope.visible(request.user))
    page = Paginator(listed_ids, DOCUMENTS_PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "documents": load_documents(list(page)),
        "address": f"documents={write_document_ids(listed_ids)}",
        "writers": WRITERS,
    }
    return render(request, "search/list.html", context)


@open_to(Access.VISITOR)
@require_POST
def change_list(request: HttpRequest) -> HttpResponse:
    """Add or remove the ticked documents, or clear the list."""
    action = request.POST.get("action")
    document_ids = _read_ids(request, "shown" if action == "add_page" else "document")
    if action == "clear":
        reading_list.clear_list(get_owner(request))
        messages.success(request, "Your list is cleared.")
    elif not document_ids:
        messages.error(request, "Tick some documents first.")
    elif action == "remove":
        reading_list.remove_documents(get_owner(request), document_ids)
        messages.success(request, "Removed from your list.")
    else:
        _add_documents(request, document_ids)
    back = request.POST.get("next", "")
    if not back.startswith("/") or not url_has_allowed_host_and_scheme(back, None):
        back = reverse("search:list")
    return redirect(back)


def _add_documents(request: HttpRequest, document_ids: list[int]) -> None:
    owner = get_or_create_owner(request)
    try:
        added = reading_list.add_documents(owner, document_ids, scope.visible(request.user))
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return
    message = f"{added} document{pluralize(added)} added to your list."
    if known := len(set(document_ids)) - added:
        message += f" {known} {pluralize(known, 'was,were')} there already."
    messages.success(request, message)


def _read_ids(request: HttpRequest, name: str) -> list[int]:
    ids = map(int, filter(is_valid_id, request.POST.getlist(name)))
    return [pk for pk in ids if pk < 2**32]  # A bitmap holds no larger number.


def _count_hits(search: PastSearch, collection: BitMap, for_staff: bool) -> HistoryRow:
    try:
        selection = Selection(QueryDict(search.address), for_staff=for_staff)
        documents = len(selection.hits(collection))
    except Refusal as refusal:
        return HistoryRow(search, [], 0, str(refusal))
    narrowings = [description for _, _, description in selection.narrowings]
    if selection.any_link:
        narrowings.append("In any link")
    return HistoryRow(search, narrowings, documents)
