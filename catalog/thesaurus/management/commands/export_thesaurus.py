from argparse import ArgumentParser
from typing import Any

from catalog.commands import LibraryCommand
from catalog.thesaurus.exporting.output_formats import DEFAULT_FORMAT, OUTPUT_FORMATS, guess_format
from catalog.thesaurus.models import DEFAULT_VOCABULARY
from catalog.thesaurus.vocabularies import get_vocabulary


class Command(LibraryCommand):
    help = "Write a vocabulary as SKOS, tagged text, a spreadsheet or cards."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--vocabulary", default=DEFAULT_VOCABULARY, metavar="SLUG")
        parser.add_argument(
            "--format",
            choices=OUTPUT_FORMATS,
            help=f"By default as FILE's extension says, or else {DEFAULT_FORMAT}.",
        )
        self.add_output_argument(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        vocabulary = get_vocabulary(options["vocabulary"])
        output = options["output"]
        format_name = options["format"] or guess_format(output or "")
        export_format = OUTPUT_FORMATS[format_name]
        content, warnings = export_format.produce(vocabulary)
        self.write_result([content], output)
        for warning in warnings:
            self.tell(f"Warning: {warning}")
        if not vocabulary.terms.exists():
            self.tell(f"“{vocabulary.slug}” has no terms. Name another with --vocabulary.")
        if output:
            self.tell(f"Wrote {output}: {vocabulary} · {export_format.title}")
