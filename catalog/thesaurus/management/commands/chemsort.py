from argparse import ArgumentParser
from typing import Any

from catalog.chemistry.filing import sort_names
from catalog.chemistry.filing_prefixes import read_prefixes
from catalog.commands import read_file, read_input
from catalog.formats.text import decode
from catalog.thesaurus.management.name_command import NameCommand


class Command(NameCommand):
    help = (
        "Put chemical names from standard input, one a line, in filing order. "
        "To place a name by hand, follow it with a tab and the text to file it as."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--keys", action="store_true", help="add the primary and the secondary key"
        )
        parser.add_argument(
            "--prefixes", metavar="FILE", help="more prefixes, each on a line with its surrogate"
        )
        parser.add_argument("--encoding", help="of the names, if it is not detected rightly")

    def handle(self, *args: Any, **options: Any) -> None:
        prefixes = self.lists("filing")
        if options["prefixes"]:
            text = decode(read_file(options["prefixes"])).text
            prefixes = prefixes.extended(read_prefixes(text))
        names = read_input(options["encoding"])
        for name, sort_keys in sort_names(names, prefixes):
            if options["keys"]:
                self.stdout.write("\t".join((name, *sort_keys)))
            else:
                self.stdout.write(name)
