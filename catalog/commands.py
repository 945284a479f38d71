"""What all management commands share: UTF-8 output and refusals without a traceback."""

import io
import os
import sys
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import OperationalError, ProgrammingError, connection
from django.db.migrations.executor import MigrationExecutor

from catalog.errors import Refusal


class LibraryCommand(BaseCommand):
    # The checks import every page of the site, which a command has no use for.
    requires_system_checks: Any = []

    def execute(self, *args: Any, **options: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")
        try:
            return super().execute(*args, **options)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        except (OperationalError, ProgrammingError) as error:
            if _has_migrations_to_apply():
                raise CommandError("The library is not set up. Run `migrate` first.") from error
            raise
        except BrokenPipeError:
            # The reader, `head` say, has seen enough. Keep Python's last flush quiet too.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return None

    def tell(self, message: str) -> None:
        """Progress, a summary or a warning: to standard error, apart from the results."""
        self.stderr.write(message, style_func=str)


def read_file(path: str | Path) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise Refusal(f"{path} cannot be read: {error.strerror}.") from error


def _has_migrations_to_apply() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))
