"""The SQLite connection, whose writers take turns through a lock file."""

from pathlib import Path

from django.core.files import locks
from django.db.backends.sqlite3 import base


class DatabaseWrapper(base.DatabaseWrapper):
    def _start_transaction_under_autocommit(self) -> None:
        """Wait in a queue, so that only one connection at a time asks SQLite for the write lock.

        SQLite keeps no queue: whoever waits sleeps and tries again. An import that begins each
        transaction as the last ends would nearly always win, and a save could starve.
        """
        with Path(f"{self.settings_dict['NAME']}-queue").open("ab") as queue:
            locks.lock(queue, locks.LOCK_EX)
            try:
                super()._start_transaction_under_autocommit()  # type: ignore[misc]
            finally:
                locks.unlock(queue)
