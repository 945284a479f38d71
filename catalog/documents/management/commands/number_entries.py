from argparse import ArgumentParser
from datetime import date
from typing import Any

from catalog.commands import LibraryCommand
from catalog.documents.compounds.entry_numbers import Volume, assign_numbers, plan_numbers
from catalog.documents.importing.summary import shorten_messages
from catalog.words import format_count


def day(text: str) -> date:
    """Parse a date. Argparse shows this function's name in its error message."""
    return date.fromisoformat(text)


class Command(LibraryCommand):
    help = "Give entry numbers v.c.n to documents that have a classed compound and no number."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("volume", type=int, metavar="VOLUME")
        add("--from", dest="first", type=day, metavar="YYYY-MM-DD", help="First accession date.")
        add("--to", dest="last", type=day, metavar="YYYY-MM-DD", help="Last accession date.")
        add("--renumber", action="store_true", help="Also the entries that the volume has.")
        add("--dry-run", action="store_true", help="Show the numbers, and change nothing.")

    def handle(self, *args: Any, dry_run: bool, **given: Any) -> None:
        volume = Volume(given["volume"], given["first"], given["last"], given["renumber"])
        if dry_run:
            entries, unclassed = plan_numbers(volume)
            outcome = "would be numbered"
        else:
            (entries, unclassed), _ = assign_numbers(volume, None)
            outcome = "numbered"
        for entry in entries:
            self.stdout.write(f"{entry.number}\t{entry.accession}")
        self.tell(f"{format_count(len(entries), 'document')} {outcome}.")
        if unclassed:
            self.tell(
                f"Left out for want of a basic class: {', '.join(shorten_messages(unclassed))}"
            )
