"""The first page of an order: drawn on the page of options, or as a PDF of one page."""

from typing import Any

from csp.decorators import csp_exempt
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from catalog.accounts.access import Access, open_to
from catalog.errors import Refusal
from catalog.reports.ordering.gallery import offered_index
from catalog.reports.ordering.orders import Order
from catalog.reports.printing import paper
from catalog.reports.printing.first_page import first_page_lines, first_page_pdf
from catalog.reports.printout import Printout


@open_to(Access.VISITOR)
@require_safe
def preview(request: HttpRequest, kind: str) -> HttpResponse:
    order = Order(offered_index(kind, request.user), request.GET, request.user)
    try:
        context = _drawing(order.printout())
    except Refusal as refusal:
        context = {"refusal": str(refusal)}
    return render(request, "reports/first_page.html", context | {"order": order, "kind": kind})


@open_to(Access.VISITOR)
@require_safe
# A browser shows a PDF as an embedded object, which the policy forbids.
@csp_exempt()  # type: ignore[arg-type]
def proof(request: HttpRequest, kind: str) -> HttpResponse:
    order = Order(offered_index(kind, request.user), request.GET, request.user)
    try:
        return HttpResponse(first_page_pdf(order.printout()), content_type="application/pdf")
    except Refusal as refusal:
        messages.warning(request, str(refusal))
        return redirect(order.address)


def _drawing(printout: Printout) -> dict[str, Any]:
    """Lengths are in points, as on paper."""
    part = next(printout.parts())
    lines = first_page_lines(part)
    sheet = paper.sheet_for(part.layout, part.paper)
    return {
        "scope": printout.scope,
        "is_book": printout.is_book,
        "sheet": sheet,
        "margin": paper.SIDE_MARGIN,
        "lines": [
            (line, round(paper.HEAD_ROOM + number * sheet.line_height, 1))
            for number, line in enumerate(lines)
            if line.text.strip()
        ],
    }
