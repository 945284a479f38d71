import signal
from contextlib import suppress
from typing import Any

from django.db import connections

from catalog.commands import NOT_SET_UP, LibraryCommand, has_migrations_to_apply
from catalog.errors import Refusal
from indexer.supervisor import worker_running


class Command(LibraryCommand):
    help = "Carry out long jobs and send alerts, apart from `serve`. Several may run at once."

    def handle(self, *args: Any, **options: Any) -> None:
        if has_migrations_to_apply():
            raise Refusal(NOT_SET_UP)
        connections.close_all()
        for stop in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop, signal.default_int_handler)
        with suppress(KeyboardInterrupt), worker_running():
            self.tell("Waiting for jobs. Press Ctrl-C to stop.")
            while True:
                signal.pause()
        self.tell("Stopped.")
