from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from catalog.commands import LibraryCommand, read_file
from catalog.documents.importing.importer import import_documents
from catalog.documents.importing.options import ImportOptions
from catalog.documents.own_fields.importing import get_matchable_fields, read_with_own_fields
from catalog.errors import Refusal
from catalog.formats.documents.columns import OWN_PREFIX
from catalog.formats.documents.readers import READERS, DocumentFile
from catalog.thesaurus.models import DEFAULT_VOCABULARY


class Command(LibraryCommand):
    help = "Import documents and validate their terms: all of the files, or none."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("files", nargs="+", metavar="FILE")
        add("--vocabulary", default=DEFAULT_VOCABULARY, metavar="SLUG", help="Look terms up here.")
        add("--no-alerts", action="store_true", help="Make no notices for these documents.")
        add("--skip-bad", action="store_true", help="Report bad records and import the rest.")
        add("--update", action="store_true", help="Update duplicates instead of skipping them.")
        add("--format", help=f"One of {', '.join(READERS)}. Detected if left out.")
        add("--encoding", help="Such as cp1250. Detected if left out.")
        add(
            "--column",
            action="append",
            default=[],
            metavar="HEADING=FIELD",
            help="Say what a table’s column holds. With no field it is kept as a note.",
        )
        add("--dry-run", action="store_true", help="Say what would happen, and change nothing.")

    def handle(self, *args: Any, **given: Any) -> None:
        files = _read_files(given["files"], given["format"], given["encoding"], given["column"])
        options = ImportOptions(
            vocabulary=given["vocabulary"],
            alerts=not given["no_alerts"],
            skip_bad=given["skip_bad"],
            update=given["update"],
            dry_run=given["dry_run"],
        )
        summary = import_documents(files, options, self._show_progress)
        for line in summary.lines(in_full=given["verbosity"] > 1):
            self.tell(line)

    def _show_progress(self, done: int, total: int) -> None:
        if done % 10_000 == 0:
            self.tell(f"{done:,} of {total:,} documents written")


def _read_files(
    paths: list[str], file_format: str | None, encoding: str | None, column_flags: list[str]
) -> list[DocumentFile]:
    columns = dict(map(_parse_column_flag, column_flags))
    unmatched_headings = set(columns)
    files = []
    for path in paths:
        file = read_with_own_fields(
            Path(path).name, read_file(path), file_format, encoding, columns
        )
        files.append(file)
        unmatched_headings -= {column.heading for column in file.columns}
    if unmatched_headings:
        raise Refusal(f"No column has the heading “{min(unmatched_headings)}”.")
    return files


def _parse_column_flag(flag: str) -> tuple[str, str]:
    heading, _, field = flag.rpartition("=")
    matchable = get_matchable_fields()
    if field not in matchable and OWN_PREFIX + field in matchable:
        field = OWN_PREFIX + field
    if not heading or (field and field not in matchable):
        fields = ", ".join(matchable)
        raise Refusal(f"“{flag}” is not HEADING=FIELD, with one of these fields: {fields}.")
    return heading, field
