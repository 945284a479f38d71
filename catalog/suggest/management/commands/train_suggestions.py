from typing import Any

from catalog.commands import LibraryCommand
from catalog.suggest.training import train


class Command(LibraryCommand):
    help = "Learn term suggestions from the library's indexed documents."

    def handle(self, **options: Any) -> None:
        self.tell(train())
