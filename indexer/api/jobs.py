"""The API's operations on a person's long reports, which run as jobs."""

from datetime import datetime
from functools import partial
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from ninja import Query, Status
from pydantic import Field

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.jobs import models, views
from catalog.reports.runs import get_stored_runs, list_runs, remove_run
from indexer.api.access import AccessRouter
from indexer.api.schemas.base import BaseSchema, Page, Paging, build_api_url, paginate

router = AccessRouter(tags=["Jobs"])


class Progress(BaseSchema):
    done: int
    total: int | None
    text: str


class Job(BaseSchema):
    id: UUID
    title: str
    state: str = Field(json_schema_extra={"enum": [*models.Job.State.values]})
    progress: Progress | None = Field(description="While it is running.")
    failure: str
    created: datetime
    url: str = Field(description="Ask here until it is done, failed or cancelled.")
    file_url: str | None = Field(description="Once it is done.")


class JobPage(Page[Job]): ...


@router.get("/jobs", response=JobPage)
@open_to(Access.READER)
def list_jobs(request: HttpRequest, paging: Query[Paging]) -> dict[str, Any]:
    """Your long reports, the latest first."""
    runs = list_runs(get_signed_in_user(request))
    serialize = partial(serialize_job, request)
    return paginate(request, paging, runs, lambda page: map(serialize, page))


@router.get("/jobs/{uuid:id}", response=Job)
@open_to(Access.READER)
def get_job(request: HttpRequest, id: UUID) -> Job:
    return serialize_job(request, _get_own_job(request, id))


@router.delete("/jobs/{uuid:id}", response={204: None})
@open_to(Access.READER)
def delete_job(request: HttpRequest, id: UUID) -> Any:
    """With its file, once it has finished."""
    remove_run(_get_own_job(request, id))
    return Status(204, None)


@router.get("/jobs/{uuid:id}/file")
@open_to(Access.READER)
def download_report(request: HttpRequest, id: UUID) -> HttpResponseBase:
    return views.download(request, _get_own_job(request, id).pk)


@router.post("/jobs/{uuid:id}/cancel", response=Job)
@open_to(Access.READER)
def cancel_job(request: HttpRequest, id: UUID) -> Job:
    """A running job may take a moment to stop."""
    job = _get_own_job(request, id)
    if not job.is_finished:
        job.folder.ask_to_cancel()
    return serialize_job(request, _get_own_job(request, id))


def serialize_job(request: HttpRequest, job: models.Job) -> Job:
    url = build_api_url(request, f"jobs/{job.pk}")
    progress = None
    if job.state == job.State.RUNNING:
        progress = Progress.model_validate(job.progress)
    file_url = None
    if job.state == job.State.DONE:
        file_url = f"{url}/file"
    return Job(
        id=job.pk,
        title=job.title,
        state=str(job.state),
        progress=progress,
        failure=job.failure,
        created=job.created_at,
        url=url,
        file_url=file_url,
    )


def _get_own_job(request: HttpRequest, job_id: UUID) -> models.Job:
    job = get_object_or_404(get_stored_runs(get_signed_in_user(request)), pk=job_id)
    job.refresh_state()
    return job
