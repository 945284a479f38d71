from argparse import ArgumentParser
from typing import Any

from django.utils import timezone

from catalog.commands import LibraryCommand
from catalog.documents.importing.undoing import edited_since, last_edit, undo_import
from catalog.documents.models import Batch
from catalog.errors import Refusal


class Command(LibraryCommand):
    help = "Undo an import of documents. With no number, list the imports."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("number", nargs="?", type=int, metavar="NUMBER")
        add("--remove-edited", action="store_true", help="Also those edited since the import.")

    def handle(self, *args: Any, number: int | None, remove_edited: bool, **_: Any) -> None:
        batches = Batch.objects.released().defer("summary")
        if number is None:
            for each in batches:
                when = timezone.localtime(each.released_at)
                self.stdout.write(f"{each.pk}\t{when:%Y-%m-%d %H:%M}\t{each.name}")
            return
        batch = batches.filter(pk=number).first()
        if batch is None:
            raise Refusal(f"There is no import {number}. Leave the number out for a list.")
        seen_edit = last_edit(batch)
        edited = [f"Edited since the import: {each}" for each in edited_since(batch)]
        for line in edited + undo_import(batch.pk, not remove_edited, seen_edit, None):
            self.tell(line)
