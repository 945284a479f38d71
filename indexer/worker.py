"""The process that runs jobs and periodic work. It ends when its standard input is closed."""

import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

import django
from django.db import InterfaceError, OperationalError, connections
from django.utils.crypto import get_random_string

SECONDS_BETWEEN_POLLS = 0.3
SECONDS_BETWEEN_CONNECTIONS = 2
SECONDS_TO_TIDY_UP = 3

logger = logging.getLogger(__name__)
stopping = threading.Event()
working = threading.Event()


def main() -> None:
    signal.signal(signal.SIGTERM, _handle_sigterm)
    threading.Thread(target=_exit_with_server, daemon=True).start()
    django.setup()
    _run_until_stopped()


def _run_until_stopped() -> None:
    from catalog.jobs.periodic import Schedule

    schedule = Schedule()
    while not stopping.is_set():
        try:
            if schedule.is_due:
                with _mark_as_working():
                    schedule.do_round()
            if not _run_next_job():
                time.sleep(SECONDS_BETWEEN_POLLS)
        except (OperationalError, InterfaceError) as error:
            reason = str(error).partition("\n")[0]
            logger.warning("The worker is waiting for the database: %s", reason)
            connections.close_all()
            stopping.wait(SECONDS_BETWEEN_CONNECTIONS)


def _run_next_job() -> bool:
    """Run one queued job, and return whether there was any."""
    from django_tasks_db.management.commands.db_worker import Worker
    from django_tasks_db.models import DBTaskResult

    from catalog.jobs.tasks import forget_old_jobs

    # Look before claiming: a claim takes the one write lock even if nothing is queued.
    if not DBTaskResult.objects.ready().exists():
        return False
    forget_old_jobs()
    DBTaskResult.objects.finished().delete()
    with _mark_as_working():
        Worker(
            queue_names=["*"],
            excluded_queue_names=[],
            backend_name="default",
            worker_id=get_random_string(32),
            interval=0,
            startup_delay=False,
            batch=True,
            max_tasks=1,
        ).run()
    return True


@contextmanager
def _mark_as_working() -> Iterator[None]:
    working.set()
    try:
        yield
    finally:
        working.clear()


def _handle_sigterm(number: int, frame: FrameType | None) -> None:
    stopping.set()
    if working.is_set():  # An idle worker stops by itself.
        raise SystemExit


def _exit_with_server() -> None:
    """Wait for the server to end, then stop this process and all that it started.

    The system closes the pipe however the server ends, even when it is killed.
    """
    os.read(sys.stdin.fileno(), 1)
    os.killpg(os.getpid(), signal.SIGTERM)
    time.sleep(SECONDS_TO_TIDY_UP)
    os.killpg(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    main()
