import sys
from argparse import ArgumentParser
from typing import Any

from catalog.chemistry.filing import keys, whole_key
from catalog.chemistry.filing_prefixes import PREFIXES, read_prefixes
from catalog.commands import LibraryCommand, read_file
from catalog.formats.text import decode


class Command(LibraryCommand):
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
        prefixes = PREFIXES
        if options["prefixes"]:
            prefixes = prefixes.extended(read_prefixes(decode(read_file(options["prefixes"])).text))
        text = decode(sys.stdin.buffer.read(), options["encoding"]).text
        rows = [line.strip().partition("\t") for line in text.split("\n") if line.strip()]
        names = [(name.strip(), file_as.strip()) for name, _, file_as in rows]
        names.sort(key=lambda row: whole_key(row[0], prefixes, file_as=row[1]))
        for name, file_as in names:
            shown_keys = keys(file_as or name, prefixes) if options["keys"] else ()
            self.stdout.write("\t".join((name, *shown_keys)))
