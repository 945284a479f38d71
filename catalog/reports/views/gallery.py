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
from catalog.reports.models import Preset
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
    groups: dict[str, list[tuple[IndexCard, list[Preset]]]] = {}
    for group, cards in group_cards_for(request.user).items():
        groups[group] = []
        for card in cards:
            card_presets = [preset for preset in presets if preset.kind == card.kind]
            groups[group].append((card, card_presets))
    selection = scope.selection if scope.is_valid() else None
    context = {"groups": groups, "scope": scope, "selection": selection}
    return render(request, "reports/gallery.html", context)


@open_to(Access.VISITOR)
@require_http_methods(["GET", "HEAD", "POST"])
def options(request: HttpRequest, kind: str) -> HttpResponseBase:
    index = get_offered_index(kind, request.user)
    if request.method != "POST":
        return _render_options(request, ReportRequest(index, request.GET, request.user))
    report_request = ReportRequest(index, request.POST, request.user)
    if not report_request.is_valid():
        return _render_options(request, report_request)
    action = request.POST.get("action")
    if action == "download":
        return _download_or_queue(request, report_request)
    if action == "save" or (action == "enter" and request.POST.get("preset_name")):
        return _save_as_preset(request, report_request)
    if action == "browse":
        return redirect(f"{reverse('reports:browse', args=[kind])}?{report_request.parameters}")
    return redirect(report_request.address)


@open_to(Access.VISITOR)
@require_safe
def download(request: HttpRequest, kind: str, format_name: str) -> HttpResponseBase:
    """Answer a link with the file of a short run, or redirect a long one to its options page."""
    if format_name not in OUTPUT_FORMATS:
        raise Http404
    index = get_offered_index(kind, request.user)
    parameters = request.GET.copy()
    parameters["format"] = format_name
    return _download_or_queue(request, ReportRequest(index, parameters, request.user))


@open_to(Access.READER)
@require_POST
def remove_preset(request: HttpRequest, pk: int) -> HttpResponse:
    preset = get_object_or_404(get_presets(request.user), pk=pk)
    preset.delete()
    messages.success(request, f"The preset “{preset}” is removed. Its choices are still below.")
    return redirect(preset)


def _download_or_queue(request: HttpRequest, report_request: ReportRequest) -> HttpResponseBase:
    if not report_request.is_valid():
        return _render_options(request, report_request)
    try:
        if not is_long(report_request):
            return make_file_response(report_request)
        if not request.user.is_authenticated:
            raise Refusal(LONG_FOR_A_VISITOR)
        if request.method != "POST":
            raise Refusal(LONG_RUN)
        start_run(report_request, request.user)
    except Refusal as refusal:
        messages.warning(request, str(refusal))
        return redirect(report_request.address)
    return redirect("reports:downloads")


def make_file_response(order: ReportRequest) -> FileResponse:
    printout = order.printout()
    # Made whole before anything is sent, so that a refusal is a page and not a broken file.
    content = b"".join(order.output_format.produce(printout))
    return FileResponse(
        BytesIO(content),
        as_attachment=True,
        filename=order.file_name(printout),
        content_type=order.output_format.content_type,
    )


def _save_as_preset(request: HttpRequest, report_request: ReportRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        raise PermissionDenied
    preset_form = PresetForm(request.POST)
    if not preset_form.is_valid():
        return _render_options(request, report_request, preset_form)
    name = preset_form.cleaned_data["preset_name"]
    is_new = save_preset(request.user, name, report_request)
    if is_new:
        messages.success(request, f"The preset “{name}” is saved.")
    else:
        messages.success(request, f"The preset “{name}” is replaced.")
    return redirect(report_request.address)


def _render_options(
    request: HttpRequest, report_request: ReportRequest, preset_form: PresetForm | None = None
) -> HttpResponse:
    context: dict[str, Any] = {
        "index": IndexCard.of(report_request.index),
        "order": report_request,
        "whole_form": WHOLE_FORM_PARAMETER,
        "naming": preset_form or PresetForm(),
        "presets": get_presets(request.user).filter(kind=report_request.index.kind),
    }
    return render(request, "reports/options.html", context)
