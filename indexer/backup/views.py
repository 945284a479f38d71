"""The page on which an administrator makes and downloads backups, and the job that it starts."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.jobs.models import Job
from catalog.jobs.names import get_job_name
from catalog.jobs.tasks import KEPT_FOR, start_job
from indexer.backup.archive import describe_contents
from indexer.backup.create import make_dated_name, write_backup


@open_to(Access.ADMINISTRATOR)
def backups(request: HttpRequest) -> HttpResponse:
    owner = get_signed_in_user(request)
    if request.method == "POST":
        return redirect(start_job("Back up the library", back_up, owner, {}))
    jobs = list(owner.jobs.filter(work=get_job_name(back_up))[:20])
    for job in jobs:
        job.refresh_state()
    return render(request, "backup/backups.html", {"jobs": jobs, "days": KEPT_FOR.days})


def back_up(job: Job) -> None:
    manifest = write_backup(job.output_path(make_dated_name("dualdex-backup")), job.report)
    job.summary = [f"It holds {describe_contents(manifest)}."]
