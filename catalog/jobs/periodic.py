"""Work that the running site repeats by itself, between jobs."""

import logging
import time
from collections.abc import Callable

from django.conf import settings
from django.db import close_old_connections

# By name, in the order of doing. An app adds its own in `AppConfig.ready`.
# Each worker does them all, so the work must claim what it takes. It must also look before it
# writes: with nothing to do, it may not take the one write lock.
PERIODIC_WORK: dict[str, Callable[[], object]] = {}

logger = logging.getLogger(__name__)


class Schedule:
    """Runs the periodic work in rounds.

    The interval counts from the end of a round, or from start-up, so that work which is slow or
    kills the worker still leaves time for jobs.
    """

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._idle_since = clock()

    @property
    def is_due(self) -> bool:
        if settings.SCHEDULE_SECONDS <= 0:
            return False
        return self._clock() - self._idle_since >= settings.SCHEDULE_SECONDS

    def do_round(self) -> None:
        for name, work in PERIODIC_WORK.items():
            try:
                work()
            except Exception:
                logger.exception("The periodic work “%s” failed. It will be tried again.", name)
                close_old_connections()
        self._idle_since = self._clock()
