from argparse import ArgumentParser
from typing import Any

from django.db import transaction
from django.utils import timezone

from catalog.commands import LibraryCommand
from catalog.errors import Refusal
from catalog.thesaurus.history.imports import find_latest_import, undo_import
from catalog.thesaurus.models import DEFAULT_VOCABULARY
from catalog.thesaurus.vocabularies import get_vocabulary


class Command(LibraryCommand):
    help = "Undo a vocabulary's latest import, with what it did to documents and profiles."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--vocabulary", default=DEFAULT_VOCABULARY, metavar="SLUG")
        parser.add_argument("--dry-run", action="store_true", help="Report, but store nothing.")

    def handle(self, *args: Any, **options: Any) -> None:
        with transaction.atomic():
            vocabulary = get_vocabulary(options["vocabulary"])
            change = find_latest_import(vocabulary)
            if change is None:
                raise Refusal(
                    f"“{vocabulary.slug}” has no import to undo. "
                    "Imports by version 0.1.0 kept no record of what they changed."
                )
            undone = undo_import(change, actor=None)
            transaction.set_rollback(options["dry_run"])
        action = "Would undo" if options["dry_run"] else "Undid"
        self.tell(f"{action}: {change}, of {timezone.localtime(change.made_at):%Y-%m-%d %H:%M}.")
        for warning in undone.warnings:
            self.tell(f"Warning: {warning}")
