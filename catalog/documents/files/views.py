"""Serves a document's files, and takes those that are dropped on the desk."""

from csp.constants import SELF
from csp.decorators import csp_replace
from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.cache import add_never_cache_headers
from django.views.decorators.clickjacking import xframe_options_sameorigin
from django.views.decorators.http import require_POST

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.documents import attachments
from catalog.documents.duplicates.queries import find_survivor
from catalog.documents.files.drafts import start_drafts
from catalog.documents.models import Attachment
from catalog.documents.visibility import openable_documents


@open_to(Access.VISITOR)
def download(request: HttpRequest, pk: int, file_key: str) -> FileResponse:
    attachment = _get_attachment(request, pk, file_key)
    return serve_file(attachment.key, attachment.name)


@open_to(Access.VISITOR)
def view(request: HttpRequest, pk: int, file_key: str) -> HttpResponseBase:
    """Show a PDF in the browser, alone or in a frame of this site. Anything else is a download."""
    attachment = _get_attachment(request, pk, file_key)
    if not attachment.is_viewable:
        return serve_file(attachment.key, attachment.name)

    # Browsers show a PDF as an embedded object.
    @csp_replace({"frame-ancestors": [SELF], "object-src": [SELF]})
    @xframe_options_sameorigin
    def serve_pdf(request: HttpRequest) -> HttpResponseBase:
        return serve_file(attachment.key, attachment.name, as_pdf=True)

    return serve_pdf(request)


@open_to(Access.INDEXER)
@require_POST
def drop(request: HttpRequest) -> HttpResponse:
    """Start the job that makes a draft for each file."""
    files = []
    for file in request.FILES.getlist("files"):
        if file.size:
            files.append(file)
        else:
            messages.error(request, f"The file “{file.name}” is empty, so it gets no draft.")
    if not files:
        messages.info(request, "Choose the PDFs to make drafts from.")
        return redirect("documents:desk")
    return redirect(start_drafts(files, get_signed_in_user(request)))


def serve_file(key: str, name: str, as_pdf: bool = False) -> FileResponse:
    """Return a stored file, which no cache may keep. The caller has checked who is asking."""
    path = attachments.get_path(key)
    if not path.is_file():
        raise Http404
    # Else a download of no known type: an uploaded page must never run as one of ours.
    content_type = "application/pdf" if as_pdf else "application/octet-stream"
    response = FileResponse(
        path.open("rb"), as_attachment=not as_pdf, filename=name, content_type=content_type
    )
    add_never_cache_headers(response)
    return response


def _get_attachment(request: HttpRequest, pk: int, file_key: str) -> Attachment:
    documents = openable_documents(request.user)
    document = find_survivor(documents, pk) or get_object_or_404(documents, pk=pk)
    return get_object_or_404(document.attachments, key=file_key)
