from argparse import ArgumentParser
from typing import Any

from catalog.accounts.models import User
from catalog.commands import LibraryCommand
from catalog.errors import Refusal
from indexer.sample.contents import SLUG
from indexer.sample.loading import load_sample, remove_sample


class Command(LibraryCommand):
    help = "Load the sample library, or remove it. Removal keeps the library's own work."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("action", choices=["load", "remove"])
        parser.add_argument(
            "--owner",
            metavar="USERNAME",
            help="Who gets the sample's profiles. The first administrator, if not given.",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        if options["action"] == "remove":
            removal = remove_sample()
            self.tell(f"Removed {removal.what_goes}. {removal.what_stays}".strip())
            return
        owner = _owner(options["owner"])
        load_sample(owner)
        profiles = (
            f"Its profiles belong to {owner}." if owner else "With no owner, it has no profiles."
        )
        self.tell(f"Loaded the sample library, with the vocabulary “{SLUG}”. {profiles}")


def _owner(username: str | None) -> User | None:
    if not username:
        return User.objects.filter(is_superuser=True, is_active=True).order_by("pk").first()
    if owner := User.objects.filter(username=username).first():
        return owner
    raise Refusal(f"There is no user “{username}”.")
