"""The `backup` command."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from catalog.commands import LibraryCommand
from indexer.backup.archive import describe_contents
from indexer.backup.create import write_backup


class Command(LibraryCommand):
    help = "Write the whole library to one file. The site may go on running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help="A zip file, whatever its name.")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        manifest = write_backup(Path(file))
        self.tell(f"Backed up {describe_contents(manifest)} to {file}")
