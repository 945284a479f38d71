"""The gallery, and each index's page of options."""

from io import BytesIO
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from catalog.accounts.access import Access, open_to
from catalog.errors import Refusal
from catalog.reports.forms import PresetForm, ScopeForm
from catalog.reports.gallery import IndexCard, get_offered_index, group_cards_for
from catalog.reports.output_formats import OUTPUT_FORMATS
from catalog.reports.presets import get_presets, save_preset
from catalog.reports.report_request import WHOLE_FORM_PARAMETER, ReportRequest
from catalog.reports.runs import is_long, start_run

LONG_RUN = "This is a long run. Choose Download, and it will be made in the background."
LONG_FOR_A_VISITOR = "This is a long run. Sign in to have it made, or cover fewer documents."


@open_to(Access.VISITOR)
@require_safe
def gallery(request: HttpRequest) -> HttpResponse:
    scope = ScopeForm(request.GET, request.user)
    presets = list(get_presets(request.user))
    groups = {
        group: [(card, [each for each in presets if each.kind == card.kind]) for card in cards]
        for group, cards in group_cards_for(request.user).items()
    }
    selection = scope.selection if scope.is_valid() else None
    context = {"groups": groups, "scope": scope, "selection": selection}
    return render(request, "reports/gallery.html", context)


@open_to(Access.VISITOR)
@require_http_methods(["GET", "HEAD", "POST"])
def options(request: HttpRequest, kind: str) -> HttpResponseBase:
    index = get_offered_index(kind, request.user)
    if request.method != "POST":
        return _options_page(request, ReportRequest(index, request.GET, request.user))
    order = ReportRequest(index, request.POST, request.user)
    if not order.is_valid():
        return _options_page(request, order)
    match request.POST.get("action"):
        case "download":
            return _deliver(request, order)
        case "enter" if request.POST.get("preset_name"):
            return _save(request, order)
        case "save":
            return _save(request, order)
        case "browse":
            return redirect(f"{reverse('reports:browse', args=[kind])}?{order.parameters}")
    return redirect(order.address)


@open_to(Access.VISITOR)
@require_safe
def download(request: HttpRequest, kind: str, format_name: str) -> HttpResponseBase:
    """For links, which download a short run and lead a long one to its page of options."""
    if format_name not in OUTPUT_FORMATS:
        raise Http404
    parameters = request.GET.copy()
    parameters["format"] = format_name
    return _deliver(
        request, ReportRequest(get_offered_index(kind, request.user), parameters, request.user)
    )


@open_to(Access.READER)
@require_POST
def remove_preset(request: HttpRequest, pk: int) -> HttpResponse:
    preset = get_object_or_404(get_presets(request.user), pk=pk)
    preset.delete()
    messages.success(request, f"The preset “{preset}” is removed. Its choices are still below.")
    return redirect(preset)


def _deliver(request: HttpRequest, order: ReportRequest) -> HttpResponseBase:
    if not order.is_valid():
        return _options_page(request, order)
    try:
        if not is_long(order):
            return make_file_response(order)
        if not request.user.is_authenticated:
            raise Refusal(LONG_FOR_A_VISITOR)
        if request.method != "POST":
            raise Refusal(LONG_RUN)
        start_run(order, request.user)
    except Refusal as refusal:
        messages.warning(request, str(refusal))
        return redirect(order.address)
    return redirect("reports:downloads")


def make_file_response(order: ReportRequest) -> FileResponse:
    printout = order.printout()
    # Made whole before anything is sent, so that a refusal is a page and not a broken file.
    content = BytesIO(b"".join(order.outlet.produce(printout)))
    name, content_type = order.file_name(printout), order.outlet.content_type
    return FileResponse(content, as_attachment=True, filename=name, content_type=content_type)


def _save(request: HttpRequest, order: ReportRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        raise PermissionDenied
    naming = PresetForm(request.POST)
    if not naming.is_valid():
        return _options_page(request, order, naming)
    name = naming.cleaned_data["preset_name"]
    is_new = save_preset(request.user, name, order)
    messages.success(request, f"The preset “{name}” is {'saved' if is_new else 'replaced'}.")
    return redirect(order.address)


def _options_page(
    request: HttpRequest, order: ReportRequest, naming: PresetForm | None = None
) -> HttpResponse:
    context: dict[str, Any] = {
        "index": IndexCard.of(order.index),
        "order": order,
        "whole_form": WHOLE_FORM_PARAMETER,
        "naming": naming or PresetForm(),
        "presets": get_presets(request.user).filter(kind=order.index.kind),
    }
    return render(request, "reports/options.html", context)
