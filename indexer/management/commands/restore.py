"""The `restore` command."""

from argparse import ArgumentParser
from datetime import datetime
from pathlib import Path
from typing import Any

from django.utils.timezone import get_current_timezone

from catalog.commands import LibraryCommand
from indexer.backup.archive import describe_contents
from indexer.backup.restore import restore_backup


class Command(LibraryCommand):
    help = "Read a backup, of this or an earlier version, into either database. All or nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help="A file that `backup` wrote.")
        parser.add_argument(
            "--replace",
            action="store_true",
            help="Overwrite a library that has terms, documents or users.",
        )

    def handle(self, *args: Any, file: str, replace: bool, **options: Any) -> None:
        manifest = restore_backup(Path(file), replace=replace)
        contents = describe_contents(manifest)
        made_at = datetime.fromisoformat(manifest.made_at).astimezone(get_current_timezone())
        self.tell(f"Restored {contents}, as they were on {made_at:%d %B %Y at %H:%M}.")
