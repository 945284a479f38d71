from argparse import ArgumentParser
from datetime import datetime
from pathlib import Path
from typing import Any

from django.utils.timezone import get_current_timezone

from catalog.commands import LibraryCommand
from indexer.backup.restoring import restore_backup
from indexer.backup.summary import contents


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
        made = datetime.fromisoformat(manifest.made_at).astimezone(get_current_timezone())
        self.tell(f"Restored {contents(manifest)}, as they were on {made:%d %B %Y at %H:%M}.")
