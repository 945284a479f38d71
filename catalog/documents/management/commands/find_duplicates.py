from typing import Any

from catalog.commands import LibraryCommand
from catalog.documents.duplicates.pairs import check_library, open_pairs


class Command(LibraryCommand):
    help = "Check the whole library for duplicates, and print the pairs that wait to be decided."

    def handle(self, *args: Any, **_: Any) -> None:
        self.tell(check_library())
        for pair in open_pairs():
            self.stdout.write(f"{pair.first.accession}\t{pair.second.accession}\t{pair.reason}")
