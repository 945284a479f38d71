"""The `verify` command."""

from argparse import ArgumentParser
from typing import Any

from catalog.commands import LibraryCommand
from catalog.documents.importing.batches import discard_unreleased, import_lock
from catalog.errors import Refusal
from catalog.thesaurus.health.mesh import list_mesh_notices
from catalog.words import format_count
from indexer.verify import checks


class Command(LibraryCommand):
    help = "Compare everything derived with the truth. Prints one difference a line."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--rebuild", action="store_true", help="First make everything derived anew."
        )

    def handle(self, *args: Any, rebuild: bool, **options: Any) -> None:
        if rebuild:
            checks.rebuild()
            with import_lock():
                discard_unreleased()
            self.tell("Rebuilt everything derived.")
        for notice in list_mesh_notices():
            self.tell(notice)
        differences = checks.find_differences()
        for line in differences:
            self.stdout.write(line)
        if differences:
            advice = "Rebuilding cannot fix that." if rebuild else "Try `verify --rebuild`."
            raise Refusal(f"Found {format_count(len(differences), 'difference')}. {advice}")
        self.tell("Everything derived agrees with the truth.")
