from typing import Any, NamedTuple

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from catalog import words
from catalog.accounts.access import Access, open_to
from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.reports.browsing.kinds import BROWSABLE_KINDS, Record
from catalog.reports.browsing.paged_index import LINES_PER_PAGE, PagedIndex, get_page_number
from catalog.reports.browsing.shelf import book_of
from catalog.reports.gallery import IndexCard, get_offered_index, group_cards_for
from catalog.reports.printout import Printout
from catalog.reports.report_request import ReportRequest
from catalog.reports.selection import Selection

POSITION_PARAMETERS = (
    "page",
    "line",
    "go",
    "near",
)  # The parameters that say where the book lies open.


class BrowseLine(NamedTuple):
    record: Record
    documents: list[Document]
    is_marked: bool


@open_to(Access.VISITOR)
@require_safe
def browse(request: HttpRequest, kind: str) -> HttpResponse:
    if kind not in BROWSABLE_KINDS:
        raise Http404
    order = ReportRequest(get_offered_index(kind, request.user), request.GET, request.user)
    kept = request.GET.copy()
    for name in POSITION_PARAMETERS:
        kept.pop(name, None)
    cards = [card for group in group_cards_for(request.user).values() for card in group]
    context: dict[str, Any] = {
        "index": IndexCard.of(order.index),
        "browsed": BROWSABLE_KINDS[kind],
        "siblings": [card for card in cards if card.is_browsed],
        "order": order,
        "kept": kept,
        "kept_values": list(kept.lists()),  # A template would look for a parameter “lists” first.
    }
    try:
        index = order.make_index()
        book = book_of(index)
        if not book.length:
            raise Refusal(Printout(index).why_empty.removeprefix("Nothing to print. "))
    except Refusal as refusal:
        return render(request, "reports/browse.html", context | {"refusal": str(refusal)})

    if typed := words.tidy(request.GET.get("go", "")):
        line, is_found = book.look_up(typed)
        kept.update({"page": str(get_page_number(line)), "line": str(line)})
        if not is_found:
            kept["near"] = typed
        return redirect(f"{request.path}?{kept.urlencode()}#here")
    context |= _open_at(book, request.GET, index.selection)
    return render(request, "reports/browse.html", context)


def _open_at(book: PagedIndex, place: QueryDict, selection: Selection) -> dict[str, Any]:
    page = Paginator(range(book.length), LINES_PER_PAGE).get_page(place.get("page"))
    records = book.page(page.number)
    wanted = {accession for record in records for accession in _accessions(record)}
    found = selection.documents.filter(accession__among=wanted).only("accession", "title")
    documents = {document.accession: document for document in found}
    lines = [
        BrowseLine(
            record,
            [documents[each] for each in _accessions(record) if each in documents],
            str(line) == place.get("line"),
        )
        for line, record in zip(page, records, strict=True)
    ]
    ends = [*(line for _, line in book.thumbs[1:]), book.length]
    thumbs = [
        (
            letter,
            get_page_number(line),
            line,
            get_page_number(line) <= page.number <= get_page_number(end - 1),
        )
        for (letter, line), end in zip(book.thumbs, ends, strict=False)
    ]
    return {"page": page, "lines": lines, "thumbs": thumbs, "selection": selection}


def _accessions(record: Record) -> list[str]:
    return record.get("accessions") or list(filter(None, [record.get("accession")]))
