from argparse import ArgumentParser
from typing import Any

from catalog.commands import LibraryCommand
from catalog.documents.visibility import released_documents
from catalog.search import scope
from catalog.search.query.evaluation import Search
from catalog.thesaurus.vocabularies import get_vocabulary


class Command(LibraryCommand):
    help = "Print the accession numbers of the documents that a query finds."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("query")
        parser.add_argument("--any-link", action="store_true", help="terms need not share a link")
        parser.add_argument("--count", action="store_true", help="print only how many there are")
        parser.add_argument("--vocabulary", metavar="SLUG", help="look up terms only there")

    def handle(self, query: str, any_link: bool, count: bool, **options: Any) -> None:
        vocabulary = get_vocabulary(options["vocabulary"]) if options["vocabulary"] else None
        hits = Search(query, vocabulary, for_staff=True).hits(scope.released(), any_link)
        if count:
            self.stdout.write(str(len(hits)))
            return
        documents = released_documents().filter(pk__among=hits)
        for accession in documents.values_list("accession", flat=True).iterator():
            self.stdout.write(accession)
