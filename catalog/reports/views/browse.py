"""Reading an index on screen, a page at a time."""

from itertools import chain
from typing import Any, NamedTuple

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from catalog import words
from catalog.accounts.access import Access, open_to
from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.reports.browsing.cache import get_book
from catalog.reports.browsing.kinds import BROWSABLE_KINDS, Record
from catalog.reports.browsing.paged_index import LINES_PER_PAGE, PagedIndex, get_page_number
from catalog.reports.gallery import IndexCard, get_offered_index, group_cards_for
from catalog.reports.printout import Printout
from catalog.reports.report_request import ReportRequest
from catalog.reports.selection import Selection

POSITION_PARAMETERS = (
    "page",
    "line",
    "go",
    "near",
)  # They say which part of the index to show.


class BrowseLine(NamedTuple):
    record: Record
    documents: list[Document]
    is_marked: bool


@open_to(Access.VISITOR)
@require_safe
def browse(request: HttpRequest, kind: str) -> HttpResponse:
    if kind not in BROWSABLE_KINDS:
        raise Http404
    report_request = ReportRequest(get_offered_index(kind, request.user), request.GET, request.user)
    parameters = request.GET.copy()
    for name in POSITION_PARAMETERS:
        parameters.pop(name, None)
    cards = chain.from_iterable(group_cards_for(request.user).values())
    context: dict[str, Any] = {
        "index": IndexCard.of(report_request.index),
        "browsed": BROWSABLE_KINDS[kind],
        "siblings": [card for card in cards if card.is_browsed],
        "order": report_request,
        "kept": parameters,
        # In a template, `kept.lists` would look for a parameter “lists” first.
        "kept_values": list(parameters.lists()),
    }
    try:
        index = report_request.make_index()
        paged_index = get_book(index)
        if not paged_index.length:
            raise Refusal(Printout(index).why_empty.removeprefix("Nothing to print. "))
    except Refusal as refusal:
        return render(request, "reports/browse.html", context | {"refusal": str(refusal)})

    typed = words.tidy(request.GET.get("go", ""))
    if typed:
        line, is_found = paged_index.look_up(typed)
        parameters.update({"page": str(get_page_number(line)), "line": str(line)})
        if not is_found:
            parameters["near"] = typed
        return redirect(f"{request.path}?{parameters.urlencode()}#here")
    context |= _make_page_context(paged_index, request.GET, index.selection)
    return render(request, "reports/browse.html", context)


def _make_page_context(
    paged_index: PagedIndex, parameters: QueryDict, selection: Selection
) -> dict[str, Any]:
    page = Paginator(range(paged_index.length), LINES_PER_PAGE).get_page(parameters.get("page"))
    records = paged_index.page(page.number)
    documents = _fetch_documents(records, selection)
    lines = []
    for line_number, record in zip(page, records, strict=True):
        line_documents = []
        for accession in _list_accessions(record):
            if accession in documents:
                line_documents.append(documents[accession])
        is_marked = str(line_number) == parameters.get("line")
        lines.append(BrowseLine(record, line_documents, is_marked))
    thumbs = _list_thumbs(paged_index, page.number)
    return {"page": page, "lines": lines, "thumbs": thumbs, "selection": selection}


def _fetch_documents(records: list[Record], selection: Selection) -> dict[str, Document]:
    """Return the documents that the records name, by accession number."""
    accessions: set[str] = set()
    for record in records:
        accessions.update(_list_accessions(record))
    documents = selection.documents.filter(accession__among=accessions)
    documents = documents.only("accession", "title", "retracted")
    return {document.accession: document for document in documents}


def _list_thumbs(paged_index: PagedIndex, page_number: int) -> list[tuple[str, int, int, bool]]:
    """Return each letter with its first page, its first line, and whether this page has it."""
    ends = [line for _, line in paged_index.thumbs[1:]]
    ends.append(paged_index.length)
    thumbs = []
    for (letter, line), end in zip(paged_index.thumbs, ends, strict=False):
        first_page = get_page_number(line)
        is_current = first_page <= page_number <= get_page_number(end - 1)
        thumbs.append((letter, first_page, line, is_current))
    return thumbs


def _list_accessions(record: Record) -> list[str]:
    if record.get("accessions"):
        return record["accessions"]
    if record.get("accession"):
        return [record["accession"]]
    return []
