"""Long runs: which they are, handing them to the worker, and the files that they leave."""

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
MAX_FOREGROUND_PDF_LINES = 3_000
MAX_FOREGROUND_LINES = 50_000
# The length of these indexes does not depend on the number of documents.
VOCABULARY_KINDS = ("thesaurus", "hierarchy", "code-dictionary", "who-knows-what", "profile-form")
# For each person, so that nobody takes the whole queue or the whole disk.
MAX_UNFINISHED_RUNS = 3
MAX_KEPT_RUNS = 50


def is_long(order: ReportRequest) -> bool:
    """Return whether the report must be made in the background.

    Raise `Refusal` if it cannot be printed, unless it has too many documents even to try.
    """
    documents = order.make_index().selection.documents
    if order.index.kind not in VOCABULARY_KINDS and documents.count() > MAX_FOREGROUND_DOCUMENTS:
        return True
    max_lines = MAX_FOREGROUND_LINES
    if order.output_format.extension == ".pdf":
        max_lines = MAX_FOREGROUND_PDF_LINES
    line_count = 0
    for part in order.printout().parts():
        for entry in part.entries():
            line_count += len(entry.heading) + len(entry.lines)
            if line_count > max_lines:
                return True
    return False


def list_runs(owner: User) -> list[Job]:
    """Return the owner's runs with their state brought up to date, the latest first."""
    runs = list(get_stored_runs(owner))
    for run in runs:
        run.refresh_state()
    return runs


def get_stored_runs(owner: User) -> QuerySet[Job]:
    return Job.objects.filter(owner=owner, work=get_job_name(print_index))


def start_run(order: ReportRequest, owner: User) -> Job:
    """Queue the report and return its job, or the job that is printing the same already."""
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
    return start_job(
        f"{order.index.title} ({order.output_format.label})", print_index, owner, arguments
    )


def remove_run(run: Job) -> None:
    run.refresh_state()
    if not run.is_finished:
        raise Refusal("This run has not finished. Cancel it first.")
    folder = run.folder
    run.delete()
    folder.remove()


def print_index(job: Job) -> None:
    """Write the job's report to its output file. This runs in the worker."""
    report_request = _load_report_request(job)

    def report_progress(done: int, total: int) -> None:
        if total:
            job.report(done, total, "Typesetting pages…")
        else:
            job.report(done, None, "Setting the entries…")

    printout = report_request.printout(report_progress)
    path = job.output_path(report_request.file_name(printout))
    try:
        with path.open("wb") as file:
            file.writelines(report_request.output_format.produce(printout))
    except BaseException:
        path.unlink(missing_ok=True)
        raise
    job.summary = [printout.scope]


def _load_report_request(job: Job) -> ReportRequest:
    """Rebuild the job's request, with the rights that its owner has now."""
    try:
        if job.owner is None or not job.owner.is_active:
            raise PermissionDenied
        index = get_offered_index(job.arguments["kind"], job.owner)
    except (Http404, PermissionDenied) as error:
        raise Refusal("This index is no longer open to you.") from error
    return ReportRequest(index, QueryDict(job.arguments["parameters"]), job.owner)
