"""Keeps a worker process alive for as long as the server runs."""

import logging
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.conf import settings

SECONDS_BETWEEN_CHECKS = 1

logger = logging.getLogger(__name__)


@contextmanager
def worker_running() -> Iterator[None]:
    stop = threading.Event()
    supervisor = threading.Thread(target=_supervise, args=[stop], daemon=True)
    supervisor.start()
    try:
        yield
    finally:
        stop.set()
        supervisor.join()


def _supervise(stop: threading.Event) -> None:
    while not stop.is_set():
        # In a group of its own, which takes in whatever processes a job starts.
        # Leaving this block closes the pipe, which tells the worker to stop, and waits for it.
        with subprocess.Popen(
            [sys.executable, "-m", "indexer.worker"],
            cwd=settings.BASE_DIR,
            env=os.environ | {"DUALDEX_DATA": str(settings.DATA_DIR)},
            stdin=subprocess.PIPE,
            start_new_session=True,
        ) as worker:
            while not stop.wait(SECONDS_BETWEEN_CHECKS):
                if worker.poll() is not None:
                    logger.warning("The worker ended (%s). Starting another.", worker.returncode)
                    break
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(worker.pid, signal.SIGKILL)
