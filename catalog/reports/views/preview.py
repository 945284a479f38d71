"""The first page of a report: drawn on the options page, or as a PDF of one page."""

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
from catalog.reports.pdf.page_preview import list_boxes, list_texts
from catalog.reports.pdf.typeset_pages import lay_out_typeset_pages
from catalog.reports.printout import Printout
from catalog.reports.report_request import ReportRequest


@open_to(Access.VISITOR)
@require_safe
def preview(request: HttpRequest, kind: str) -> HttpResponse:
    report_request = ReportRequest(get_offered_index(kind, request.user), request.GET, request.user)
    try:
        context = _make_drawing_context(report_request.printout())
    except Refusal as refusal:
        context = {"refusal": str(refusal)}
    context |= {"order": report_request, "kind": kind}
    return render(request, "reports/first_page.html", context)


@open_to(Access.VISITOR)
@require_safe
# A browser shows a PDF as an embedded object, which the policy forbids.
@csp_exempt()  # type: ignore[arg-type]
def first_page_proof(request: HttpRequest, kind: str) -> HttpResponse:
    report_request = ReportRequest(get_offered_index(kind, request.user), request.GET, request.user)
    try:
        return HttpResponse(
            render_first_page_pdf(report_request.printout()), content_type="application/pdf"
        )
    except Refusal as refusal:
        messages.warning(request, str(refusal))
        return redirect(report_request.address)


def _make_drawing_context(printout: Printout) -> dict[str, Any]:
    """Return what the template needs to draw the first page. Lengths are in points."""
    part = next(printout.parts())
    context: dict[str, Any] = {"scope": printout.scope, "is_book": printout.is_book}
    if part.index.has_typeset_entries():
        page = next(lay_out_typeset_pages(part)).page
        return context | {"sheet": page, "boxes": list_boxes(page), "texts": list_texts(page)}
    lines = list_first_page_lines(part)  # Before `layout` is read, which differs for a PDF.
    sheet = paper.fit_sheet(part.layout, part.paper)
    placed_lines = []
    for number, line in enumerate(lines):
        if line.text.strip():
            top = paper.TOP_MARGIN + number * sheet.line_height
            placed_lines.append((line, round(top, 1)))
    return context | {"sheet": sheet, "margin": paper.SIDE_MARGIN, "lines": placed_lines}
