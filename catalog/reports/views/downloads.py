"""The list of a person's long runs, where they are downloaded, cancelled or removed."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.errors import Refusal
from catalog.jobs.models import Job
from catalog.jobs.tasks import KEPT_FOR
from catalog.reports.runs import get_stored_runs, list_runs, remove_run


@open_to(Access.READER)
@require_safe
@never_cache
def downloads(request: HttpRequest) -> HttpResponse:
    runs = [(run, _get_output_size(run)) for run in list_runs(get_signed_in_user(request))]
    return render(request, "reports/downloads.html", {"runs": runs, "days": KEPT_FOR.days})


@open_to(Access.READER)
@require_POST
def cancel(request: HttpRequest, key: UUID) -> HttpResponse:
    run = get_object_or_404(get_stored_runs(get_signed_in_user(request)), pk=key)
    if not run.is_finished:
        run.folder.ask_to_cancel()
    return redirect("reports:downloads")


@open_to(Access.READER)
@require_POST
def remove(request: HttpRequest, key: UUID) -> HttpResponse:
    try:
        remove_run(get_object_or_404(get_stored_runs(get_signed_in_user(request)), pk=key))
    except Refusal as refusal:
        messages.warning(request, str(refusal))
    return redirect("reports:downloads")


def _get_output_size(run: Job) -> int | None:
    try:
        return run.folder.output.stat().st_size
    except FileNotFoundError:
        return None
