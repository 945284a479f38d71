from argparse import ArgumentParser
from typing import Any

from catalog.commands import LibraryCommand
from catalog.documents.files.reading import get_unread_files, read_file
from catalog.documents.models import Attachment, Document
from catalog.errors import Refusal
from catalog.words import format_count


class Command(LibraryCommand):
    help = "Read the text of the attached files that wait, and of scans if Tesseract is installed."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("accessions", nargs="*", metavar="ACCESSION", help="Read these documents’ files again.")
        add("--all", action="store_true", help="Read every file again.")

    def handle(self, *args: Any, **given: Any) -> None:
        files = get_unread_files()
        if given["accessions"]:
            documents = Document.objects.filter(accession__among=given["accessions"])
            unknown = set(given["accessions"]) - set(documents.values_list("accession", flat=True))
            if unknown:
                raise Refusal(f"No document has the accession number {min(unknown)}.")
            files = Attachment.objects.filter(document__in=documents)
        elif given["all"]:
            files = Attachment.objects.all()
        to_read = list(files.select_related("document"))
        for attachment in to_read:
            read_file(attachment)
            if attachment.note:
                self.tell(f"{attachment.document.accession}, {attachment.name}: {attachment.note}")
        self.tell(f"{format_count(len(to_read), 'file')} read.")
