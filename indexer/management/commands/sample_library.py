"""The `sample_library` command."""

from argparse import ArgumentParser
from typing import Any

from catalog.accounts.models import User
from catalog.commands import LibraryCommand
from catalog.errors import Refusal
from indexer.sample.contents import SLUG
from indexer.sample.load import load_sample
from indexer.sample.removal import remove_sample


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
        owner = _find_owner(options["owner"])
        load_sample(owner)
        if owner:
            profiles = f"Its profiles belong to {owner}."
        else:
            profiles = "With no owner, it has no profiles."
        self.tell(f"Loaded the sample library, with the vocabulary “{SLUG}”. {profiles}")


def _find_owner(username: str | None) -> User | None:
    if not username:
        return User.objects.filter(is_superuser=True, is_active=True).order_by("pk").first()
    owner = User.objects.filter(username=username).first()
    if owner is None:
        raise Refusal(f"There is no user “{username}”.")
    return owner
