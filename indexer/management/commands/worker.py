"""The `worker` command."""

import signal
from contextlib import suppress
from typing import Any

from django.db import connections

from catalog.commands import NOT_SET_UP, LibraryCommand, has_migrations_to_apply
from catalog.errors import Refusal
from indexer.server.supervisor import interrupt_on_signals, supervise_worker


class Command(LibraryCommand):
    help = "Carry out long jobs and send alerts, apart from `serve`. Several may run at once."

    def handle(self, *args: Any, **options: Any) -> None:
        if has_migrations_to_apply():
            raise Refusal(NOT_SET_UP)
        connections.close_all()
        interrupt_on_signals()
        with suppress(KeyboardInterrupt), supervise_worker():
            self.tell("Waiting for jobs. Press Ctrl-C to stop.")
            while True:
                signal.pause()
        self.tell("Stopped.")
