"""Starting a job, and running it in the worker.

The queue stores the dotted path of `run_job`, so this module stays where it is.
"""

import logging
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django_tasks import task

from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.jobs.models import INTERRUPTED, Cancelled, Job
from catalog.jobs.names import get_job_name, load_job_function

KEPT_FOR = timedelta(days=30)
UNEXPECTED = "Something went wrong that should not have. The server’s log has the details."

logger = logging.getLogger(__name__)


def start_job(
    title: str,
    work: Callable[[Job], None],
    owner: User | None,
    arguments: dict[str, Any],
    upload: UploadedFile | None = None,
    *,
    preview_first: bool = False,
) -> Job:
    """Queue `work`, a module-level function, and return the job, whose page a view redirects to.

    The work reads `job.arguments` and `job.read_upload()`, calls `job.report()` as it goes, and
    may set `job.summary` and `job.result_url` or write to `job.output_path(name)`.
    With `preview_first` it finds `dry_run` among its arguments, and runs again without that
    when the owner confirms.
    """
    if "<" in work.__qualname__ or "." in work.__qualname__:
        raise ValueError(f"The worker cannot import {work.__qualname__}.")
    job = Job(title=title, work=get_job_name(work), owner=owner, arguments=arguments)
    if preview_first:
        job.title = f"Preview: {title}"
        job.sequel_title = title
        job.arguments = arguments | {"dry_run": True}
    if upload is not None:
        job.upload_name = upload.name or "upload"
        job.folder.keep_upload(upload.chunks())
    job.save()
    run_job.enqueue(str(job.pk))
    job.refresh_from_db()
    return job


def go_ahead(preview: Job) -> Job:
    """Start the job that a preview showed, with the same upload. A second call starts nothing."""
    with transaction.atomic():
        preview = Job.objects.get(pk=preview.pk)
        if not preview.awaits_go_ahead:
            return preview.sequel or preview
        job = Job.objects.create(
            title=preview.sequel_title,
            work=preview.work,
            owner=preview.owner,
            arguments=preview.arguments | {"dry_run": False},
            upload_name=preview.upload_name,
        )
        preview.sequel = job
        preview.save(update_fields=["sequel"])
        preview.folder.pass_upload_to(job.folder)
    run_job.enqueue(str(job.pk))
    return job


def amend(preview: Job, arguments: dict[str, Any], *, again: bool) -> None:
    """Change the arguments of an unconfirmed preview and, with `again`, run the preview anew."""
    unconfirmed = Job.objects.filter(pk=preview.pk, state=Job.State.DONE, sequel=None)
    state = Job.State.WAITING if again else Job.State.DONE
    updated = unconfirmed.update(arguments=preview.arguments | arguments, state=state)
    if updated and again:
        run_job.enqueue(str(preview.pk))


@task()
def run_job(key: str) -> None:
    """Run the job with this id, unless another worker has claimed it."""
    waiting = Job.objects.filter(pk=key, state=Job.State.WAITING)
    job = waiting.first()
    if job is None:
        return
    with job.folder.hold_lock():
        claimed = waiting.update(state=Job.State.RUNNING, started_at=timezone.now())
        if not claimed:
            return
        job.refresh_from_db()
        job.state = _call_job_function(job)
        job.finished_at = timezone.now()
        job.save()
    if not job.awaits_go_ahead:
        job.folder.upload.unlink(missing_ok=True)


def forget_old_jobs() -> None:
    with transaction.atomic():
        old = Job.objects.filter(created_at__lt=timezone.now() - KEPT_FOR)
        folders = [job.folder for job in old]
        old.delete()
    for folder in folders:
        folder.remove()


def _call_job_function(job: Job) -> Job.State:
    """Do the job's work, and return the state in which it ends."""
    try:
        job.report(0, None)
        load_job_function(job.work)(job)
    except Cancelled:
        return Job.State.CANCELLED
    except Refusal as refusal:
        job.failure = str(refusal)
    except SystemExit:  # The worker has been told to stop.
        job.failure = INTERRUPTED
    except Exception:
        logger.exception("The job “%s” failed.", job.title)
        job.failure = UNEXPECTED
    else:
        return Job.State.DONE
    return Job.State.FAILED
