import json
from argparse import ArgumentParser
from typing import Any

from catalog.commands import LibraryCommand
from sdi.bulletins.mailer import send_due_bulletins
from sdi.delivery.mailer import send_due_digests
from sdi.distribution import create_notices, format_summary
from sdi.scoring.explanations import serialize_notice


class Command(LibraryCommand):
    help = (
        "Match new and re-indexed documents with the profiles: one JSON line for each notice. "
        "Then send the e-mail digests and monthly bulletins that are due."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--dry-run", action="store_true", help="show the notices, make none")

    def handle(self, *args: Any, dry_run: bool, **options: Any) -> None:
        count = 0
        for notice in create_notices(dry_run=dry_run):
            self.stdout.write(json.dumps(serialize_notice(notice), ensure_ascii=False))
            count += 1
        self.tell(format_summary(count, dry_run=dry_run))
        if not dry_run:
            self.stdout.flush()  # The mail server may keep us waiting.
            for line in send_due_digests(retry_now=True).lines:
                self.tell(line)
            for line in send_due_bulletins(retry_now=True).lines:
                self.tell(line)
