from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from catalog.commands import LibraryCommand
from catalog.errors import BadFile, Refusal
from catalog.formats.thesaurus.registry import FORMATS
from catalog.thesaurus.importing.batch import MODES
from catalog.thesaurus.importing.importer import import_thesaurus
from catalog.thesaurus.models import DEFAULT_VOCABULARY


class Command(LibraryCommand):
    help = "Import a thesaurus file into a vocabulary. Importing it again adds nothing twice."

    def add_arguments(self, parser: ArgumentParser) -> None:
        formats = ", ".join(file_format.name for file_format in FORMATS)
        parser.add_argument("file", metavar="FILE")
        parser.add_argument(
            "--vocabulary", default=DEFAULT_VOCABULARY, metavar="SLUG", help="Made if it is new."
        )
        parser.add_argument(
            "--mode",
            choices=MODES,
            help="add removes nothing; edition withdraws what earlier files gave and this lacks. "
            "If not given, only the kinds and languages that it states for most terms.",
        )
        parser.add_argument("--language", help="The language of the labels, such as en.")
        parser.add_argument("--format", help=f"One of {formats}. Detected if not given.")
        parser.add_argument("--encoding", help="Detected if not given.")
        parser.add_argument(
            "--use-means-all",
            action="store_true",
            help="Several USE lines mean all of the terms, and not a choice among them.",
        )
        parser.add_argument(
            "--hierarchical-notation",
            action="store_true",
            help="Codes such as 01.1.3.1.01 imply the post-on chain. This stays on.",
        )
        parser.add_argument(
            "--decimal-notation",
            action="store_true",
            help="Notations sort as decimal fractions: 621.39 before 621.4. This stays on.",
        )
        parser.add_argument("--dry-run", action="store_true", help="Report, but store nothing.")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            summary = import_thesaurus(
                Path(options["file"]),
                options["vocabulary"],
                language=options["language"],
                format_name=options["format"],
                encoding=options["encoding"],
                use_means_all=options["use_means_all"],
                hierarchical_notation=options["hierarchical_notation"],
                decimal_notation=options["decimal_notation"],
                mode=options["mode"],
                dry_run=options["dry_run"],
            )
        except BadFile as error:
            raise Refusal(f"{options['file']}: {error}") from error
        for line in summary.lines():
            self.tell(line)
