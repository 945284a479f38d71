"""A person's long reports."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from ninja import Query, Status
from pydantic import Field

from catalog.accounts.access import Access, open_to, signed_in
from catalog.jobs import models, views
from catalog.reports.ordering.runs import remove_run, runs_of, stored_runs
from indexer.api.gate import GatedRouter
from indexer.api.shapes import Page, Paging, Shape, address_of, paged

router = GatedRouter(tags=["Jobs"])


class Progress(Shape):
    done: int
    total: int | None
    text: str


class Job(Shape):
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
    runs = runs_of(signed_in(request))
    return paged(request, paging, runs, lambda page: (shown(request, each) for each in page))


@router.get("/jobs/{uuid:id}", response=Job)
@open_to(Access.READER)
def get_job(request: HttpRequest, id: UUID) -> Job:
    return shown(request, _own(request, id))


@router.delete("/jobs/{uuid:id}", response={204: None})
@open_to(Access.READER)
def delete_job(request: HttpRequest, id: UUID) -> Any:
    """With its file, once it has finished."""
    remove_run(_own(request, id))
    return Status(204, None)


@router.get("/jobs/{uuid:id}/file")
@open_to(Access.READER)
def download_report(request: HttpRequest, id: UUID) -> HttpResponseBase:
    return views.download(request, _own(request, id).pk)


@router.post("/jobs/{uuid:id}/cancel", response=Job)
@open_to(Access.READER)
def cancel_job(request: HttpRequest, id: UUID) -> Job:
    """A running job may take a moment to stop."""
    job = _own(request, id)
    if not job.is_finished:
        job.folder.ask_to_cancel()
    return shown(request, _own(request, id))


def shown(request: HttpRequest, job: models.Job) -> Job:
    url = address_of(request, f"jobs/{job.pk}")
    return Job(
        id=job.pk,
        title=job.title,
        state=str(job.state),
        progress=Progress.model_validate(job.progress) if job.state == job.State.RUNNING else None,
        failure=job.failure,
        created=job.created_at,
        url=url,
        file_url=f"{url}/file" if job.state == job.State.DONE else None,
    )


def _own(request: HttpRequest, key: UUID) -> models.Job:
    job = get_object_or_404(stored_runs(signed_in(request)), pk=key)
    job.catch_up()
    return job
