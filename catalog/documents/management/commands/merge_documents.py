from argparse import ArgumentParser
from typing import Any

from catalog.commands import LibraryCommand
from catalog.documents.duplicates.merging import merge_documents
from catalog.documents.duplicates.pairs import mark_different
from catalog.documents.history.revisions import undo
from catalog.documents.models import Merge
from catalog.documents.visibility import editable_documents
from catalog.errors import Refusal


class Command(LibraryCommand):
    help = "Merge the second document into the first."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kept", help="The accession number of the document that stays.")
        parser.add_argument("other", help="The accession number of its duplicate.")
        instead = parser.add_mutually_exclusive_group()
        instead.add_argument("--undo", action="store_true", help="Undo that merge.")
        instead.add_argument("--different", action="store_true", help="Mark them as different.")

    def handle(self, *args: Any, **given: Any) -> None:
        kept, other = given["kept"], given["other"]
        if given["undo"]:
            merge = Merge.objects.filter(survivor__accession=kept, old_accession=other).first()
            if merge is None:
                raise Refusal(f"Document {other} has not been merged into {kept}.")
            undo(merge.revision, None, alerts=False)
            self.tell(f"The merge is undone: document {other} is back.")
        elif given["different"]:
            mark_different(_get_id(kept), _get_id(other))
            self.tell(f"Documents {kept} and {other} are marked as different.")
        else:
            self.tell(f"Merged {merge_documents(_get_id(kept), _get_id(other), None)}.")


def _get_id(accession: str) -> int:
    document = editable_documents().filter(accession=accession).first()
    if document is None:
        raise Refusal(f"No document has the accession number {accession}.")
    return document.pk
