from typing import Any

from catalog.commands import LibraryCommand
from catalog.search.ranking import latent


class Command(LibraryCommand):
    help = "Bring up to date what ranking learns from the collection. It also works without."

    def handle(self, **options: Any) -> None:
        self.tell(latent.train())
