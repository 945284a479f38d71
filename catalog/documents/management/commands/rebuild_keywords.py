from typing import Any

from catalog.commands import LibraryCommand
from catalog.documents.compounds.derived_fields import rebuild_keywords
from catalog.words import format_count


class Command(LibraryCommand):
    help = "Work out every compound's keywords again. Indexers' corrections are kept."

    def handle(self, *args: Any, **_: Any) -> None:
        changed_count = rebuild_keywords()
        self.tell(f"{format_count(changed_count, 'compound')} changed.")
