"""The whole import of STW, against the time that rdflib needs only to parse it."""

import rdflib

from tests.benchmarks.figures import Figure, manage, seconds
from tests.builders import shared_file


def measure(folder):
    path = shared_file("data/thesauri/stw-9.06.ttl")
    parsing = seconds(lambda: rdflib.Graph().parse(path), runs=3)
    first = seconds(lambda: manage("import_thesaurus", path))
    again = seconds(lambda: manage("import_thesaurus", path))
    yield Figure(
        "Import STW, whole command",
        f"{first:.1f} s",
        f"rdflib parses it in {parsing:.1f} s",
        first / parsing,
        at_most=2,
    )
    yield Figure(
        "Import STW again", f"{again:.1f} s", f"{first:.1f} s at first", again / first, at_most=1
    )
