"""The first page of an order: drawn on the page of options, or as a PDF of one page."""

from typing import Any

from csp.decorators import csp_exempt
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from catalog.accounts.access import Access, open_to
from catalog.errors import Refusal
from catalog.reports.gallery import get_offered_index
from catalog.reports.pdf import paper
from catalog.reports.pdf.first_page import list_first_page_lines, render_first_page_pdf
from catalog.reports.printout import Printout
from catalog.reports.report_request import ReportRequest


@open_to(Access.VISITOR)
@require_safe
def preview(request: HttpRequest, kind: str) -> HttpResponse:
    order = ReportRequest(get_offered_index(kind, request.user), request.GET, request.user)
    try:
        context = _drawing(order.printout())
    except Refusal as refusal:
        context = {"refusal": str(refusal)}
    return render(request, "reports/first_page.html", context | {"order": order, "kind": kind})


@open_to(Access.VISITOR)
@require_safe
# A browser shows a PDF as an embedded object, which the policy forbids.
@csp_exempt()  # type: ignore[arg-type]
def first_page_proof(request: HttpRequest, kind: str) -> HttpResponse:
    order = ReportRequest(get_offered_index(kind, request.user), request.GET, request.user)
    try:
        return HttpResponse(render_first_page_pdf(order.printout()), content_type="application/pdf")
    except Refusal as refusal:
        messages.warning(request, str(refusal))
        return redirect(order.address)


def _drawing(printout: Printout) -> dict[str, Any]:
    """Lengths are in points, as on paper."""
    part = next(printout.parts())
    lines = list_first_page_lines(part)
    sheet = paper.fit_sheet(part.layout, part.paper)
    return {
        "scope": printout.scope,
        "is_book": printout.is_book,
        "sheet": sheet,
        "margin": paper.SIDE_MARGIN,
        "lines": [
            (line, round(paper.TOP_MARGIN + number * sheet.line_height, 1))
            for number, line in enumerate(lines)
            if line.text.strip()
        ],
    }
