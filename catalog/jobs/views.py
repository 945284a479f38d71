"""Pages on which a person follows, cancels and confirms jobs, and downloads their output."""

from uuid import UUID

from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.jobs.models import Job
from catalog.jobs.tasks import go_ahead


def _get_own_job(request: HttpRequest, key: UUID) -> Job:
    """Return the user's job, or raise `Http404`.

    A visitor's job has no owner: its address, which nobody can guess, protects it instead.
    """
    job = get_object_or_404(Job, pk=key)
    if job.owner_id not in (None, request.user.pk):
        raise Http404
    job.refresh_state()
    return job


@open_to(Access.READER)
def recent(request: HttpRequest) -> HttpResponse:
    jobs = Job.objects.filter(owner=get_signed_in_user(request))
    page = Paginator(jobs, 50).get_page(request.GET.get("page"))
    for job in page:
        job.refresh_state()
    return render(request, "jobs/recent.html", {"page": page})


@open_to(Access.VISITOR)
@never_cache
def detail(request: HttpRequest, key: UUID) -> HttpResponse:
    job = _get_own_job(request, key)
    if not request.headers.get("HX-Request"):
        return render(request, "jobs/detail.html", {"job": job})
    if job.is_finished:
        return HttpResponse(headers={"HX-Refresh": "true"})
    return render(request, "jobs/progress.html", {"job": job})


@open_to(Access.VISITOR)
@require_POST
def cancel(request: HttpRequest, key: UUID) -> HttpResponse:
    job = _get_own_job(request, key)
    if not job.is_finished:
        job.folder.ask_to_cancel()
    return redirect(job)


@open_to(Access.READER)
@require_POST
def confirm(request: HttpRequest, key: UUID) -> HttpResponse:
    preview = _get_own_job(request, key)
    return redirect(go_ahead(preview))


@open_to(Access.VISITOR)
def download(request: HttpRequest, key: UUID) -> FileResponse:
    job = _get_own_job(request, key)
    if job.state != Job.State.DONE or not job.folder.output.exists():
        raise Http404
    return FileResponse(job.folder.output.open("rb"), as_attachment=True, filename=job.output_name)
