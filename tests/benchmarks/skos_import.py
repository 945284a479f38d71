"""The whole import of STW, against the time that rdflib needs only to parse it."""

import os

import rdflib

from tests.benchmarks.figures import Figure, manage
from tests.builders import shared_file


def processor_seconds(work):
    """The processor time of `work()`, with that of the commands that it runs."""
    start = sum(os.times()[:4])
    work()
    return sum(os.times()[:4]) - start


def measure(folder):
    path = shared_file("data/thesauri/stw-9.06.ttl")
    parsing = sum(processor_seconds(lambda: rdflib.Graph().parse(path)) for _ in range(2)) / 2
    first = processor_seconds(lambda: manage("import_thesaurus", path))
    again = processor_seconds(lambda: manage("import_thesaurus", path))
    yield Figure(
        "Import STW, whole command, with its undo data (processor time)",
        f"{first:.1f} s",
        f"rdflib parses it in {parsing:.1f} s",
        first / parsing,
        at_most=2,
    )
    yield Figure(
        "Import STW again (processor time)",
        f"{again:.1f} s",
        f"{first:.1f} s at first",
        again / first,
        at_most=1,
    )
