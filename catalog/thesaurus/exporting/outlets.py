"""The formats that a vocabulary is exported in."""

from collections.abc import Callable
from functools import partial
from pathlib import PurePath
from typing import NamedTuple

from catalog.formats.thesaurus import tagged
from catalog.formats.thesaurus.cards import writing as cards
from catalog.formats.thesaurus.describing import clusters_of
from catalog.formats.thesaurus.sheets import relation_rows
from catalog.formats.thesaurus.statements import Cluster
from catalog.thesaurus.exporting.queries import held_back_in, records_of
from catalog.thesaurus.models import Vocabulary
from catalog.thesaurus.skos.exporting import export_skos

DEFAULT_FORMAT = "turtle"


class Export(NamedTuple):
    content: bytes  # In UTF-8.
    warnings: list[str]


class Outlet(NamedTuple):
    title: str
    extension: str
    produce: Callable[[Vocabulary], Export]


def _skos(syntax: str, vocabulary: Vocabulary) -> Export:
    return Export(export_skos(vocabulary, syntax), [])


def _clusters(vocabulary: Vocabulary) -> list[Cluster]:
    return clusters_of(records_of(vocabulary), held_back_in(vocabulary))


def _text(vocabulary: Vocabulary) -> Export:
    return Export(tagged.write(_clusters(vocabulary)).encode(), [])


def _csv(vocabulary: Vocabulary) -> Export:
    return Export(relation_rows.write(_clusters(vocabulary)).encode(), [])


def _cards(vocabulary: Vocabulary) -> Export:
    deck, warnings = cards.write(records_of(vocabulary))
    return Export(deck.encode(), warnings)


OUTLETS = {
    "turtle": Outlet("SKOS, as Turtle", ".ttl", partial(_skos, "turtle")),
    "rdfxml": Outlet("SKOS, as RDF/XML", ".rdf", partial(_skos, "rdfxml")),
    "ntriples": Outlet("SKOS, as N-Triples", ".nt", partial(_skos, "ntriples")),
    "jsonld": Outlet("SKOS, as JSON-LD", ".jsonld", partial(_skos, "jsonld")),
    "text": Outlet("Tagged text", ".txt", _text),
    "csv": Outlet("Spreadsheet (CSV)", ".csv", _csv),
    "cards": Outlet("Horvath’s 80-column cards", ".cards", _cards),
}


def format_of(file_name: str) -> str:
    extension = PurePath(file_name).suffix.lower()
    return next((name for name, it in OUTLETS.items() if it.extension == extension), DEFAULT_FORMAT)
