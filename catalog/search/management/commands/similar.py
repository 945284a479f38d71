from argparse import ArgumentParser
from typing import Any

from catalog.commands import LibraryCommand
from catalog.documents.visibility import released_documents
from catalog.errors import Refusal
from catalog.search import scope
from catalog.search.ranking.similar import find_judged_ids, rank_similar
from catalog.search.tables import iter_accessions


class Command(LibraryCommand):
    help = "Print the accession numbers of the other documents, the most alike first."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("accessions", nargs="+", metavar="ACCESSION")
        parser.add_argument(
            "--unlike",
            nargs="+",
            action="extend",
            default=[],
            metavar="ACCESSION",
            help="documents of the kind that is not wanted",
        )
        parser.add_argument("--limit", type=int, metavar="N", help="print at most so many")

    def handle(
        self, accessions: list[str], unlike: list[str], limit: int | None, **options: Any
    ) -> None:
        if limit is not None and limit < 0:
            raise Refusal("The limit must be a number from 0 up.")
        liked, disliked = find_judged_ids(accessions, unlike, released_documents())
        ranked = rank_similar(liked, disliked, collection=scope.released())
        for accession in iter_accessions(pk for pk, _ in ranked[:limit]):
            self.stdout.write(accession)
