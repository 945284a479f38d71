from argparse import ArgumentParser
from typing import Any

from catalog.chemistry.polymers import find_fragments
from catalog.thesaurus.management.name_command import NameCommand


class Command(NameCommand):
    help = "Print the fragments of a polymer or a simple compound, one term a line."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", nargs="+")

    def handle(self, name: list[str], **options: Any) -> None:
        for fragment in find_fragments(" ".join(name), self.lists("polymers")):
            if fragment.role:
                self.stdout.write(f"{fragment.term}\t{fragment.role}")
            else:
                self.stdout.write(fragment.term)
