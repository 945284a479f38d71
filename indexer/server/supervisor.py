"""Keeps a worker process alive for as long as `serve` or `worker` runs."""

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
def supervise_worker(site: str = "") -> Iterator[None]:
    """Run a worker process during the block, and restart it whenever it ends.

    Links in the worker's e-mail lead to `site`, unless the settings name an address.
    """
    stop = threading.Event()
    supervisor = threading.Thread(target=_supervise, args=[stop, site], daemon=True)
    supervisor.start()
    try:
        yield
    finally:
        stop.set()
        supervisor.join()


def interrupt_on_signals() -> None:
    """Make both SIGINT and SIGTERM raise `KeyboardInterrupt`, so that the worker is stopped."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.default_int_handler)


def _supervise(stop: threading.Event, site: str) -> None:
    environment = {
        "DUALDEX_DATA": str(settings.DATA_DIR),
        "DUALDEX_URL": settings.SITE_URL or site,
        "DUALDEX_MAIL_FROM": settings.DEFAULT_FROM_EMAIL,
    }
    while not stop.is_set():
        # In a group of its own, which takes in whatever processes a job starts.
        # Leaving this block closes the pipe, which tells the worker to stop, and waits for it.
        with subprocess.Popen(
            [sys.executable, "-m", "indexer.worker"],
            cwd=settings.BASE_DIR,
            env=os.environ | environment,
            stdin=subprocess.PIPE,
            start_new_session=True,
        ) as worker:
            while not stop.wait(SECONDS_BETWEEN_CHECKS):
                if worker.poll() is not None:
                    logger.warning("The worker ended (%s). Starting another.", worker.returncode)
                    break
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(worker.pid, signal.SIGKILL)
