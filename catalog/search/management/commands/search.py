import sys
from argparse import ArgumentParser
from itertools import islice
from typing import Any

from django.http import QueryDict

from catalog.commands import LibraryCommand
from catalog.documents.visibility import released_documents
from catalog.errors import Refusal
from catalog.search import scope
from catalog.search.query.evaluation import Search
from catalog.search.query.explanations import list_followed_matches
from catalog.search.ranking.results import RankedSearch
from catalog.search.tables import iter_accessions
from catalog.thesaurus.vocabularies import get_vocabulary


class Command(LibraryCommand):
    help = "Print the accession numbers of the documents that a query finds."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("query")
        parser.add_argument("--any-link", action="store_true", help="terms need not share a link")
        parser.add_argument("--count", action="store_true", help="print only how many there are")
        parser.add_argument("--vocabulary", metavar="SLUG", help="look up terms only there")
        parser.add_argument(
            "--ranked",
            action="store_true",
            help="read the words as the search page does, and print the best first",
        )
        parser.add_argument("--limit", type=int, metavar="N", help="print at most so many")

    def handle(self, query: str, any_link: bool, count: bool, **options: Any) -> None:
        limit = options.get("limit")
        if limit is not None and not 0 <= limit <= sys.maxsize:
            raise Refusal("The limit must be a number from 0 up.")
        if options.get("ranked"):
            self._search_ranked(query, any_link, count, options["vocabulary"], limit)
            return
        vocabulary = get_vocabulary(options["vocabulary"]) if options["vocabulary"] else None
        search = Search(query, vocabulary, for_staff=True)
        hits = search.hits(scope.released(), any_link)
        for sentence in list_followed_matches(search.query):
            self.tell(sentence)
        if count:
            self.stdout.write(str(len(hits)))
            return
        documents = released_documents().filter(pk__among=hits)
        for accession in documents.values_list("accession", flat=True)[:limit].iterator():
            self.stdout.write(accession)

    def _search_ranked(
        self, query: str, any_link: bool, count: bool, slug: str | None, limit: int | None
    ) -> None:
        if not query.strip():
            raise Refusal("The query is empty.")
        parameters = QueryDict(mutable=True)
        parameters.update({"q": query, "any_link": str(any_link), "vocabulary": slug or ""})
        ranked = RankedSearch(parameters, scope.released(), for_staff=True)
        if not ranked.translation.is_exact:
            self.tell(f"Read as: {ranked.translation.query}")
        for remark in ranked.translation.remarks:
            self.tell(remark)
        if correction := ranked.suggest_spelling():
            self.tell(f"Did you mean: {correction}")
        if count:
            self.stdout.write(str(len(ranked.hits)))
            return
        for accession in iter_accessions(islice(ranked.iter_ids(), limit)):
            self.stdout.write(accession)
