from argparse import ArgumentParser
from typing import Any

from django.template.defaultfilters import pluralize

from catalog.commands import LibraryCommand
from catalog.documents.exporting import export_records
from catalog.documents.visibility import released_documents
from catalog.formats.documents.writers import DEFAULT_FORMAT, FORMAT_ALIASES, WRITERS
from catalog.search.query.evaluation import find_documents
from catalog.thesaurus.vocabularies import get_vocabulary


class Command(LibraryCommand):
    help = "Write all documents, or those that a query finds."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--format",
            choices=[*WRITERS, *FORMAT_ALIASES],
            help=f"By default as FILE's extension says, or else {DEFAULT_FORMAT}.",
        )
        parser.add_argument("--query", metavar="Q", help="Only the documents that this finds.")
        parser.add_argument("--any-link", action="store_true", help="Terms need not share a link.")
        parser.add_argument("--vocabulary", metavar="SLUG", help="Look up terms only there.")
        self.add_output_argument(parser)

    def handle(self, query: str | None, output: str | None, **options: Any) -> None:
        vocabulary = get_vocabulary(options["vocabulary"]) if options["vocabulary"] else None
        documents = released_documents()
        if query is not None:
            documents = find_documents(
                query,
                documents,
                vocabulary=vocabulary,
                any_link=options["any_link"],
                for_staff=True,
            )
        format_name = options["format"] or _guess_format(output or "")
        writer = WRITERS[FORMAT_ALIASES.get(format_name, format_name)]
        pieces = writer.write(export_records(documents), lambda text: self.tell(f"Warning: {text}"))
        self.write_result(map(str.encode, pieces), output)
        count = documents.count()
        self.tell(f"{count:,} document{pluralize(count)} selected · {writer.label}")


def _guess_format(output: str) -> str:
    for name, writer in WRITERS.items():
        if output.lower().endswith(f".{writer.extension}"):
            return name
    return DEFAULT_FORMAT
