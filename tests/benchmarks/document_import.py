"""Importing ten times the documents, each size into a library that holds MeSH alone."""

import csv
import statistics
import time
from itertools import cycle

from catalog.documents.editing.records import delete_documents
from catalog.documents.importing.importer import import_documents
from catalog.documents.models import Document
from catalog.formats.documents.readers import read_documents
from tests.benchmarks.figures import Figure, manage
from tests.builders import shared_file

FEW = 2_000


def measure(folder):
    manage("import_thesaurus", shared_file("data/thesauri/mesh-mtrees2021.bin"))
    tables = {size: _table(folder, size) for size in (FEW, 10 * FEW)}
    # One short run catches the machine fast or slow, so several stand on each side of the long one.
    before = [_seconds_for(tables[FEW], FEW) for _ in range(4)]
    many = _seconds_for(tables[10 * FEW], 10 * FEW)
    few = statistics.fmean([*before, *(_seconds_for(tables[FEW], FEW) for _ in range(4))])
    yield Figure(
        f"Import {10 * FEW:,} MEDLINE records (processor time, without start-up)",
        f"{many:.1f} s",
        f"{FEW:,} take {few:.1f} s",
        many / few,
        at_most=12,
    )


def _table(folder, size):
    """The corpus again and again, with titles that differ and no identifiers."""
    corpus = shared_file("data/corpus/medline-cohen2006-ProtonPumpInhibitors.csv")
    with corpus.open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    path = folder / f"{size}.csv"
    with path.open("w", newline="", encoding="utf-8") as file:
        kept = ["title", "abstract", "authors", "keywords"]
        writer = csv.DictWriter(file, kept, extrasaction="ignore")
        writer.writeheader()
        for number, row in zip(range(size), cycle(rows)):
            writer.writerow(row | {"title": f"{row['title']} (copy {number})"})
    return path


def _seconds_for(path, size):
    delete_documents(Document.objects.all())
    start = time.process_time()
    import_documents([read_documents(path.name, path.read_bytes())])
    spent = time.process_time() - start
    assert Document.objects.count() == size
    return spent
