from argparse import ArgumentParser
from typing import Any

from catalog.commands import LibraryCommand, read_file
from catalog.formats.profiles import FORMATS, read_profiles
from catalog.thesaurus.models import DEFAULT_VOCABULARY
from sdi.importing.profiles import import_profiles


class Command(LibraryCommand):
    help = "Import interest profiles. One with the same user and name is updated."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file")
        parser.add_argument("--vocabulary", default=DEFAULT_VOCABULARY, metavar="SLUG")
        parser.add_argument("--format", choices=FORMATS, help="detected if left out")
        parser.add_argument("--encoding", help="such as cp1252; detected if left out")
        parser.add_argument("--dry-run", action="store_true", help="check the file, store nothing")

    def handle(self, *args: Any, **options: Any) -> None:
        file = read_profiles(read_file(options["file"]), options["encoding"], options["format"])
        report = import_profiles(file, options["vocabulary"], dry_run=options["dry_run"])
        for line in (*report.warnings, report.summary):
            self.tell(line)
