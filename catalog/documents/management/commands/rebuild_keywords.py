from typing import Any

from catalog.commands import LibraryCommand
from catalog.documents.compounds.upkeep import rebuild
from catalog.words import counted


class Command(LibraryCommand):
    help = "Work out every compound's keywords again. Indexers' corrections are kept."

    def handle(self, *args: Any, **_: Any) -> None:
        changed_count = rebuild()
        self.tell(f"{counted(changed_count, 'compound')} changed.")
