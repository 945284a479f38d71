"""Long runs: which they are, handing them to the worker, and the files that they leave."""

from itertools import accumulate

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, QueryDict

from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.jobs.models import Job
from catalog.jobs.names import get_job_name
from catalog.jobs.tasks import start_job
from catalog.reports.gallery import get_offered_index
from catalog.reports.report_request import ReportRequest

# Beyond these, a run would keep its page waiting for more than a few seconds.
MAX_FOREGROUND_DOCUMENTS = 5_000
MAX_FOREGROUND_PDF_LINES, MAX_FOREGROUND_LINES = 3_000, 50_000
# Their length owes nothing to the size of the collection.
VOCABULARY_KINDS = ("thesaurus", "hierarchy", "code-dictionary", "who-knows-what", "profile-form")
# For each person, so that nobody takes the whole queue or the whole disk.
MAX_UNFINISHED_RUNS, MAX_KEPT_RUNS = 3, 50


def is_long(order: ReportRequest) -> bool:
    """Raises `Refusal` for what cannot be printed, unless the run is too long even to try."""
    documents = order.make_index().selection.documents
    if order.index.kind not in VOCABULARY_KINDS and documents.count() > MAX_FOREGROUND_DOCUMENTS:
        return True
    most = MAX_FOREGROUND_PDF_LINES if order.outlet.extension == ".pdf" else MAX_FOREGROUND_LINES
    entries = (entry for part in order.printout().parts() for entry in part.entries())
    depths = (len(entry.heading) + len(entry.lines) for entry in entries)
    return any(lines > most for lines in accumulate(depths))


def list_runs(owner: User) -> list[Job]:
    """The latest first."""
    runs = list(get_stored_runs(owner))
    for run in runs:
        run.catch_up()
    return runs


def get_stored_runs(owner: User) -> QuerySet[Job]:
    return Job.objects.filter(owner=owner, work=get_job_name(print_index))


def start_run(order: ReportRequest, owner: User) -> Job:
    """An order that is being printed already is not printed twice."""
    arguments = {
        "kind": order.index.kind,
        "parameters": order.parameters,
        "covers": order.scope.selection.covers,
    }
    runs = list_runs(owner)
    unfinished = [run for run in runs if not run.is_finished]
    for run in unfinished:
        if run.arguments == arguments and not run.folder.cancel_asked:
            return run
    if len(unfinished) >= MAX_UNFINISHED_RUNS:
        raise Refusal(f"You have {len(unfinished)} runs in hand. Wait for one, or cancel it.")
    if len(runs) >= MAX_KEPT_RUNS:
        raise Refusal(f"Your list of downloads is full, at {len(runs)}. Remove some first.")
    return start_job(f"{order.index.title} ({order.outlet.label})", print_index, owner, arguments)


def remove_run(run: Job) -> None:
    run.catch_up()
    if not run.is_finished:
        raise Refusal("This run has not finished. Cancel it first.")
    folder = run.folder
    run.delete()
    folder.remove()


def print_index(job: Job) -> None:
    """The worker's part. The owner's rights are those of now, not of when it was queued."""
    order = _order_of(job)

    def report(done: int, total: int) -> None:
        job.report(done, total or None, "Typesetting pages…" if total else "Setting the entries…")

    printout = order.printout(report)
    path = job.output_path(order.file_name(printout))
    try:
        with path.open("wb") as file:
            file.writelines(order.outlet.produce(printout))
    except BaseException:
        path.unlink(missing_ok=True)
        raise
    job.summary = [printout.scope]


def _order_of(job: Job) -> ReportRequest:
    try:
        if job.owner is None or not job.owner.is_active:
            raise PermissionDenied
        index = get_offered_index(job.arguments["kind"], job.owner)
    except (Http404, PermissionDenied) as error:
        raise Refusal("This index is no longer open to you.") from error
    return ReportRequest(index, QueryDict(job.arguments["parameters"]), job.owner)
