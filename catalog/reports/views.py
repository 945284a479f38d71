from io import BytesIO

from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe

from catalog.accounts.access import Access, may, open_to
from catalog.errors import Refusal
from catalog.reports.forms import PrintForm
from catalog.reports.index import index_of_kind, registered
from catalog.reports.outlets import OUTLETS
from catalog.reports.printout import Printout


@open_to(Access.VISITOR)
@require_safe
def gallery(request: HttpRequest) -> HttpResponse:
    return _gallery(request, PrintForm(request.GET, request.user))


@open_to(Access.VISITOR)
@require_safe
def download(request: HttpRequest, kind: str, format_name: str) -> HttpResponseBase:
    try:
        index, outlet = index_of_kind(kind), OUTLETS[format_name]
    except (Refusal, KeyError) as error:
        raise Http404 from error
    if not may(request.user, index.access):
        raise PermissionDenied
    form = PrintForm(request.GET, request.user)
    if not form.is_valid():
        return _gallery(request, form)

    try:
        printout = Printout(index(form.selection), form.cleaned_data["paper"])
        if printout.is_empty:
            raise Refusal(printout.why_empty)
        # Made whole before anything is sent, so that a refusal is a page and not a broken file.
        content = BytesIO(b"".join(outlet.produce(printout)))
    except Refusal as refusal:
        return _gallery(request, form, f"{index.title}: {refusal}")
    name = f"{kind}-{printout.date}{outlet.extension}"
    return FileResponse(
        content, as_attachment=True, filename=name, content_type=outlet.content_type
    )


def _gallery(request: HttpRequest, form: PrintForm, refusal: str = "") -> HttpResponse:
    selection = form.selection if form.is_valid() else None
    context = {
        "form": form,
        "refusal": refusal,
        "selection": selection,
        "has_documents": selection is not None and selection.documents.exists(),
        # A template would call a class, so it is given the facts alone.
        "indexes": [
            {"kind": index.kind, "title": index.title, "purpose": index.purpose}
            for index in registered()
            if may(request.user, index.access)
        ],
        "outlets": OUTLETS,
    }
    return render(request, "reports/gallery.html", context)
