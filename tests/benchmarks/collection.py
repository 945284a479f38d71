"""A generated collection on MeSH, skewed as real indexing is."""

import random
from itertools import accumulate

from django.db import transaction

from catalog.database import chunked
from catalog.documents.editing.indexing import IndexingLine, set_authors, set_indexing
from catalog.documents.models import Document
from catalog.thesaurus.models import Term
from tests.benchmarks.figures import manage
from tests.builders import shared_file

TERMS_PER_DOCUMENT = 12


class Generator:
    """Terms, authors and journals follow Zipf's law. One document in five has links."""

    def __init__(self):
        manage("import_thesaurus", shared_file("data/thesauri/mesh-mtrees2021.bin"))
        self.chance = random.Random(1967)
        self.terms = list(Term.objects.all())
        self.chance.shuffle(self.terms)
        self.weights = list(accumulate(1 / rank for rank in range(1, len(self.terms) + 1)))
        self.size = 0

    def skewed(self, count):
        return self.chance.choices(range(len(self.terms)), cum_weights=self.weights, k=count)

    def some_terms(self, count):
        return [self.terms[rank] for rank in dict.fromkeys(self.skewed(3 * count))][:count]

    def add(self, count, alerts=False):
        for numbers in chunked(range(self.size + 1, self.size + count + 1), 5000):
            self._add(numbers, alerts)
        self.size += count

    @transaction.atomic
    def _add(self, numbers, alerts):
        terms = [self.some_terms(TERMS_PER_DOCUMENT) for _ in numbers]
        documents = [
            Document(
                accession=str(number),
                title=f"{own[-1].label} and {own[-2].label}",
                year=self.chance.randint(1960, 2020),
                journal=f"Journal {self.skewed(1)[0] % 2000}",
                type=self.chance.choice(["Article", "Report", "Patent"]),
            )
            for number, own in zip(numbers, terms, strict=True)
        ]
        for document in documents:
            document.derive_keys()
        Document.objects.bulk_create(documents)
        set_authors({each.pk: [f"Author {rank}" for rank in self.skewed(3)] for each in documents})
        lines = {
            document.pk: [
                IndexingLine(term.pk, "", "" if document.pk % 5 else self.chance.choice("AB"))
                for term in own
            ]
            for document, own in zip(documents, terms, strict=True)
        }
        set_indexing(lines, alerts=alerts)
