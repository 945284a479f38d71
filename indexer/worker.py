"""The process that carries out jobs and periodic work. It ends when `serve` closes its input."""

import os
import signal
import sys
import threading
import time
from types import FrameType

import django

SECONDS_BETWEEN_LOOKS = 0.3
SECONDS_TO_TIDY_UP = 3

stopping = threading.Event()
working = threading.Event()


def main() -> None:
    signal.signal(signal.SIGTERM, _stop)
    threading.Thread(target=_follow_the_server, daemon=True).start()
    django.setup()
    _work()


def _work() -> None:
    from django.utils.crypto import get_random_string
    from django_tasks_db.management.commands.db_worker import Worker
    from django_tasks_db.models import DBTaskResult

    from catalog.jobs.periodic import Schedule
    from catalog.jobs.running import forget_old_jobs

    schedule = Schedule()
    while not stopping.is_set():
        if schedule.is_due:
            working.set()
            schedule.do_round()
            working.clear()
        # Look before claiming: a claim takes SQLite's one write lock even if nothing is queued.
        if not DBTaskResult.objects.ready().exists():
            time.sleep(SECONDS_BETWEEN_LOOKS)
            continue
        forget_old_jobs()
        DBTaskResult.objects.finished().delete()
        working.set()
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
        working.clear()


def _stop(number: int, frame: FrameType | None) -> None:
    stopping.set()
    if working.is_set():  # An idle worker stops by itself.
        raise SystemExit


def _follow_the_server() -> None:
    """The system closes the pipe however the server ends, even when it is killed."""
    os.read(sys.stdin.fileno(), 1)
    os.killpg(os.getpid(), signal.SIGTERM)
    time.sleep(SECONDS_TO_TIDY_UP)
    os.killpg(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    main()
