from argparse import ArgumentParser
from collections.abc import Iterable
from typing import Any

from django.utils import timezone

from catalog.commands import LibraryCommand
from catalog.documents.importing.undo import get_edited_documents, get_last_edit_id, undo_import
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
            self._list_batches(batches)
            return
        batch = batches.filter(pk=number).first()
        if batch is None:
            raise Refusal(f"There is no import {number}. Leave the number out for a list.")
        seen_edit = get_last_edit_id(batch)
        report = [
            f"Edited since the import: {document}" for document in get_edited_documents(batch)
        ]
        report += undo_import(batch.pk, not remove_edited, seen_edit, None)
        for line in report:
            self.tell(line)

    def _list_batches(self, batches: Iterable[Batch]) -> None:
        for batch in batches:
            released_at = timezone.localtime(batch.released_at)
            self.stdout.write(f"{batch.pk}\t{released_at:%Y-%m-%d %H:%M}\t{batch.name}")
