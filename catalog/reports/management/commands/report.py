import sys
from argparse import ArgumentParser
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from secrets import token_hex
from typing import Any

from catalog.commands import LibraryCommand
from catalog.documents.queries import released_documents
from catalog.errors import Refusal
from catalog.reports.index import index_of_kind, registered
from catalog.reports.outlets import OUTLETS, format_of
from catalog.reports.paper import DEFAULT_PAPER, PAPERS
from catalog.reports.printout import Printout
from catalog.reports.selection import Selection, select
from catalog.thesaurus.models import DEFAULT_VOCABULARY, Vocabulary
from catalog.thesaurus.vocabularies import vocabulary_named


class Command(LibraryCommand):
    help = "Print an index of the collection, or of what a search finds."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", help=", ".join(index.kind for index in registered()))
        parser.add_argument("--query", default="", help="Cover only what this search finds.")
        parser.add_argument("--any-link", action="store_true", help="Search across links.")
        parser.add_argument(
            "--vocabulary",
            metavar="SLUG",
            help=f"Whose terms to print: by default {DEFAULT_VOCABULARY}, or all if that is empty.",
        )
        parser.add_argument(
            "--format", choices=OUTLETS, help="By default as FILE's extension says, or else text."
        )
        parser.add_argument("--paper", type=str.lower, choices=PAPERS, default=DEFAULT_PAPER)
        parser.add_argument("-o", "--output", metavar="FILE")

    def handle(self, *args: Any, **options: Any) -> None:
        index = index_of_kind(options["kind"])
        output = options["output"]
        format_name = options["format"] or format_of(output or "")
        if format_name == "pdf" and not output and sys.stdout.isatty():
            raise Refusal("A PDF cannot be shown in a terminal. Name a file with -o.")

        selection = _selection(options["query"], options["vocabulary"], options["any_link"])
        printout = Printout(index(selection), options["paper"])
        content = OUTLETS[format_name].produce(printout)
        if output:
            _save(content, Path(output))
            self.tell(f"Wrote {output}: {index.title} · {printout.scope}")
        elif format_name == "pdf":
            sys.stdout.buffer.writelines(content)
        else:
            for piece in content:
                self.stdout.write(piece.decode(), ending="")
        if printout.is_empty:
            self.tell(printout.why_empty)


def _selection(query: str, slug: str | None, any_link: bool) -> Selection:
    if slug:
        return select(released_documents(), query, vocabulary_named(slug), any_link)
    # The search looks in every vocabulary, as it does anywhere else.
    default = Vocabulary.objects.filter(slug=DEFAULT_VOCABULARY, terms__isnull=False).first()
    return replace(select(released_documents(), query, None, any_link), vocabulary=default)


def _save(content: Iterable[bytes], path: Path) -> None:
    """The file appears whole or not at all, and an earlier one outlives a failure."""
    try:
        if path.exists() and not path.is_file():  # A pipe or a device must not be replaced.
            with path.open("wb") as stream:
                stream.writelines(content)
            return
        target = path.resolve()
        unfinished = target.with_name(f".report-{token_hex(6)}")
        stream = unfinished.open("xb")
        try:
            with stream:
                stream.writelines(content)
            unfinished.replace(target)
        finally:
            unfinished.unlink(missing_ok=True)
    except OSError as error:
        raise Refusal(f"{path} cannot be written: {error.strerror}.") from error
