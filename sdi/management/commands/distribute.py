import json
from argparse import ArgumentParser
from typing import Any

from catalog.commands import LibraryCommand
from sdi.delivery.sending import send_what_is_due
from sdi.distribution import new_notices, summary
from sdi.explanations import as_record


class Command(LibraryCommand):
    help = (
        "Match new and re-indexed documents with the profiles: one JSON line for each notice. "
        "Then send the e-mail digests that are due."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--dry-run", action="store_true", help="show the notices, make none")

    def handle(self, *args: Any, dry_run: bool, **options: Any) -> None:
        count = 0
        for notice in new_notices(dry_run=dry_run):
            self.stdout.write(json.dumps(as_record(notice), ensure_ascii=False))
            count += 1
        self.tell(summary(count, dry_run=dry_run))
        if not dry_run:
            self.stdout.flush()  # The mail server may keep us waiting.
            for line in send_what_is_due(retry_now=True).lines:
                self.tell(line)
