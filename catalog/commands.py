"""What all management commands share: UTF-8 output and refusals without a traceback."""

import io
import os
import re
import sys
from argparse import ArgumentParser
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from secrets import token_hex
from typing import Any, BinaryIO

from django.core.management.base import BaseCommand, CommandError
from django.db import OperationalError, ProgrammingError, connection
from django.db.migrations.executor import MigrationExecutor

from catalog.errors import Refusal
from catalog.formats.text import decode
from catalog.limits import LARGEST_FILE, MEGABYTE

NOT_SET_UP = "The library is not set up. Run `migrate` first."


class LibraryCommand(BaseCommand):
    # The checks import every page of the site, which a command has no use for.
    requires_system_checks: Any = []

    def execute(self, *args: Any, **options: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")
        try:
            _check_options_are_utf8(options)
            return super().execute(*args, **options)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        except (OperationalError, ProgrammingError) as error:
            if has_migrations_to_apply():
                raise CommandError(NOT_SET_UP) from error
            raise
        except BrokenPipeError:
            # The reader, `head` say, has seen enough. Keep Python's last flush quiet too.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return None

    def tell(self, message: str) -> None:
        """Write progress, a summary or a warning to standard error, apart from the results."""
        self.stderr.write(message, style_func=str)

    def add_output_argument(self, parser: ArgumentParser) -> None:
        parser.add_argument("-o", "--output", metavar="FILE", help="Standard output if not given.")

    def write_result(
        self, content: Iterable[bytes], output: str | None, is_binary: bool = False
    ) -> None:
        """Write the content to the file that `-o` named, or else to standard output."""
        if output:
            with write_atomically(Path(output)) as stream:
                stream.writelines(content)
        elif is_binary:
            sys.stdout.buffer.writelines(content)
        else:
            for piece in content:
                self.stdout.write(piece.decode(), ending="")


def read_input(encoding: str | None = None) -> str:
    """Return all of standard input as text."""
    return decode(sys.stdin.buffer.read(), encoding).text


def read_input_lines(encoding: str | None = None) -> list[str]:
    """Return the lines of standard input.

    Blank ones are kept, so that each line of a command's output answers the same line of input.
    """
    text = read_input(encoding)
    if not text:
        return []
    return text.removesuffix("\n").split("\n")


def read_file(path: str | Path) -> bytes:
    try:
        if Path(path).stat().st_size > LARGEST_FILE:
            raise Refusal(f"{path} is larger than {LARGEST_FILE // MEGABYTE:,} MB. Divide it.")
        return Path(path).read_bytes()
    except OSError as error:
        raise Refusal(f"{path} cannot be read: {error.strerror}.") from error


@contextmanager
def write_atomically(path: Path, mode: int = 0o666) -> Iterator[BinaryIO]:
    """Open a file for writing so that it appears whole or not at all.

    If the block fails, an earlier file of that name stays as it was.
    """
    try:
        if path.exists() and not path.is_file():  # A pipe or a device must not be replaced.
            with path.open("wb") as stream:
                yield stream
            return
        target = path.resolve()
        unfinished = target.with_name(f".unfinished-{token_hex(6)}")
        unfinished.touch(mode, exist_ok=False)
        try:
            with unfinished.open("wb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            unfinished.replace(target)
        finally:
            unfinished.unlink(missing_ok=True)
    except OSError as error:
        raise Refusal(f"{path} cannot be written: {error.strerror}.") from error


def has_migrations_to_apply() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def _check_options_are_utf8(options: dict[str, Any]) -> None:
    """Refuse a query or vocabulary that holds undecodable bytes.

    Python keeps such bytes as surrogates, which only a file's name can use.
    """
    for name in ("query", "vocabulary"):
        if re.search("[\udc80-\udcff]", options.get(name) or ""):
            raise Refusal(f"The {name} is not in UTF-8. Save the script that gives it as UTF-8.")
