"""Downloading the documents of a results page."""

import codecs
from tempfile import TemporaryFile

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.text import Truncator

from catalog.accounts.access import Access, open_to
from catalog.documents.exporting import export_records
from catalog.errors import Refusal
from catalog.formats.documents.writers import DEFAULT_FORMAT, WRITERS
from catalog.search.selection import get_selected_documents

_WARNINGS_SHOWN = 5


@open_to(Access.VISITOR)
def export(request: HttpRequest) -> HttpResponseBase:
    results_page = f"{reverse('search:results')}?{request.GET.urlencode()}"
    format_name = request.GET.get("format", DEFAULT_FORMAT)
    if format_name not in WRITERS:
        messages.error(request, f"Choose one of the export formats: {', '.join(WRITERS)}.")
        return redirect(results_page)
    try:
        hits = get_selected_documents(request)
    except Refusal:
        return redirect(results_page)  # It shows what is wrong, and where.
    is_indexer = request.user.is_authenticated and request.user.is_indexer
    records = export_records(hits, with_circulation=is_indexer)
    writer = WRITERS[format_name]
    warnings: list[str] = []
    # Written in full before it is sent, so that its warnings can be shown. The response closes it.
    file = TemporaryFile()  # noqa: SIM115
    if format_name == "csv":
        file.write(codecs.BOM_UTF8)  # Without it, Excel does not read the file as UTF-8.
    for text in writer.write(records, warnings.append):
        file.write(text.encode())
    _show_warnings(request, warnings)
    file.seek(0)
    return FileResponse(
        file,
        as_attachment=True,
        filename=f"documents.{writer.extension}",
        content_type=f"{writer.media_type}; charset=utf-8",
    )


def _show_warnings(request: HttpRequest, warnings: list[str]) -> None:
    """Queue the warnings for the next page, since a download has no page of its own."""
    for warning in warnings[:_WARNINGS_SHOWN]:
        messages.warning(
            request, f"In the file that you last exported: {Truncator(warning).chars(300)}"
        )
    more = len(warnings) - _WARNINGS_SHOWN
    if more > 0:
        messages.warning(request, f"And {more:,} more like these. JSON Lines loses nothing.")
