"""What the benchmarks of ranking share: our ranked search, Tantivy's, and nDCG."""

import math
import re
from itertools import islice

import tantivy
from django.http import QueryDict

from catalog.documents.models import Document
from catalog.search import scope
from catalog.search.ranking.results import RankedSearch
from catalog.search.stop_words import STOP_WORDS

DEPTH = 10


def search_ranked(typed):
    """Return the ids of the first hits, as the page has them."""
    parameters = QueryDict(mutable=True)
    parameters["q"] = typed
    return list(islice(RankedSearch(parameters, scope.released()).iter_ids(), DEPTH))


class Tantivy:
    """BM25 over title, abstract and authors, with English stems and without stop words."""

    def __init__(self):
        schema = tantivy.SchemaBuilder()
        schema.add_integer_field("id", stored=True)
        schema.add_text_field("text", tokenizer_name="en_stem")
        self.index = tantivy.Index(schema.build())
        writer = self.index.writer(num_threads=1)
        for document in Document.objects.prefetch_related("authors"):
            text = " ".join([document.title, document.abstract, *document.author_names])
            writer.add_document(tantivy.Document(id=document.pk, text=_drop_stop_words(text)))
        writer.commit()
        self.index.reload()

    def search(self, typed):
        searcher = self.index.searcher()
        query = self.index.parse_query(_drop_stop_words(typed), ["text"])
        return [searcher.doc(place)["id"][0] for _, place in searcher.search(query, DEPTH).hits]


def compute_ndcg(ranked_ids, gains):
    found = [gains.get(pk, 0) for pk in ranked_ids]
    return _discount(found) / _discount(sorted(gains.values(), reverse=True))


def _discount(gains):
    return sum(gain / math.log2(place + 2) for place, gain in enumerate(gains[:DEPTH]))


def _drop_stop_words(text):
    text_words = re.findall(r"[^\W_]+", text.lower())
    return " ".join(word for word in text_words if word not in STOP_WORDS["en"])
