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
from catalog.reports.ordering.gallery import offered_index
from catalog.reports.ordering.orders import Order

# Beyond these, a run would keep its page waiting for more than a few seconds.
MOST_DOCUMENTS_AT_ONCE = 5_000
MOST_TYPESET_LINES_AT_ONCE, MOST_LINES_AT_ONCE = 3_000, 50_000
# Their length owes nothing to the size of the collection.
NOT_OF_DOCUMENTS = ("thesaurus", "hierarchy", "code-dictionary", "who-knows-what", "profile-form")
# For each person, so that nobody takes the whole queue or the whole disk.
MOST_UNFINISHED, MOST_KEPT = 3, 50


def is_long(order: Order) -> bool:
    """Raises `Refusal` for what cannot be printed, unless the run is too long even to try."""
    documents = order.make_index().selection.documents
    if order.index.kind not in NOT_OF_DOCUMENTS and documents.count() > MOST_DOCUMENTS_AT_ONCE:
        return True
    most = MOST_TYPESET_LINES_AT_ONCE if order.outlet.extension == ".pdf" else MOST_LINES_AT_ONCE
    entries = (entry for part in order.printout().parts() for entry in part.entries())
    depths = (len(entry.heading) + len(entry.lines) for entry in entries)
    return any(lines > most for lines in accumulate(depths))


def runs_of(owner: User) -> list[Job]:
    """The latest first."""
    runs = list(stored_runs(owner))
    for run in runs:
        run.catch_up()
    return runs


def stored_runs(owner: User) -> QuerySet[Job]:
    return Job.objects.filter(owner=owner, work=get_job_name(print_index))


def start_run(order: Order, owner: User) -> Job:
    """An order that is being printed already is not printed twice."""
    arguments = {
        "kind": order.index.kind,
        "parameters": order.parameters,
        "covers": order.scope.selection.covers,
    }
    runs = runs_of(owner)
    unfinished = [run for run in runs if not run.is_finished]
    for run in unfinished:
        if run.arguments == arguments and not run.folder.cancel_asked:
            return run
    if len(unfinished) >= MOST_UNFINISHED:
        raise Refusal(f"You have {len(unfinished)} runs in hand. Wait for one, or cancel it.")
    if len(runs) >= MOST_KEPT:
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


def _order_of(job: Job) -> Order:
    try:
        if job.owner is None or not job.owner.is_active:
            raise PermissionDenied
        index = offered_index(job.arguments["kind"], job.owner)
    except (Http404, PermissionDenied) as error:
        raise Refusal("This index is no longer open to you.") from error
    return Order(index, QueryDict(job.arguments["parameters"]), job.owner)
