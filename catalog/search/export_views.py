"""Downloading the documents of a results page."""

import codecs
from itertools import chain
from tempfile import TemporaryFile

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.text import Truncator

from catalog.accounts.access import Access, open_to
from catalog.documents.exporting import records_of
from catalog.errors import Refusal
from catalog.formats.documents.writing import DEFAULT_FORMAT, WRITERS
from catalog.search.selection import selected_documents

_WARNINGS_SHOWN = 5


@open_to(Access.VISITOR)
def export(request: HttpRequest) -> HttpResponseBase:
    results_page = f"{reverse('search:results')}?{request.GET.urlencode()}"
    name = request.GET.get("format", DEFAULT_FORMAT)
    if name not in WRITERS:
        messages.error(request, f"Choose one of the export formats: {', '.join(WRITERS)}.")
        return redirect(results_page)
    try:
        hits = selected_documents(request)
    except Refusal:
        return redirect(results_page)  # It shows what is wrong, and where.
    is_indexer = request.user.is_authenticated and request.user.is_indexer
    records = records_of(hits, with_circulation=is_indexer)
    writer, warnings = WRITERS[name], list[str]()
    # Excel takes a CSV file for UTF-8 only if it is marked so.
    mark = [codecs.BOM_UTF8] if name == "csv" else []
    # Written in full before it is sent, so that its warnings can be shown. The response closes it.
    file = TemporaryFile()  # noqa: SIM115
    file.writelines(chain(mark, map(str.encode, writer.write(records, warnings.append))))
    _tell(request, warnings)
    file.seek(0)
    return FileResponse(
        file,
        as_attachment=True,
        filename=f"documents.{writer.extension}",
        content_type=f"{writer.media_type}; charset=utf-8",
    )


def _tell(request: HttpRequest, warnings: list[str]) -> None:
    """A download has no page of its own, so these appear on the next one."""
    for warning in warnings[:_WARNINGS_SHOWN]:
        messages.warning(
            request, f"In the file that you last exported: {Truncator(warning).chars(300)}"
        )
    if (more := len(warnings) - _WARNINGS_SHOWN) > 0:
        messages.warning(request, f"And {more:,} more like these. JSON Lines loses nothing.")
