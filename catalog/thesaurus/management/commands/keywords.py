from argparse import ArgumentParser
from typing import Any

from catalog.chemistry.keywords import find_keywords
from catalog.commands import read_input_lines
from catalog.thesaurus.management.name_command import NameCommand


class Command(NameCommand):
    help = "For each chemical name on standard input, print its keywords, separated by tabs."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--encoding", help="of the names, if it is not detected rightly")

    def handle(self, encoding: str | None, **options: Any) -> None:
        lists = self.lists("keywords")
        for name in read_input_lines(encoding):
            name_keywords = find_keywords(name, lists) if name.strip() else []
            self.stdout.write("\t".join(keyword.text for keyword in name_keywords) + "\n")
