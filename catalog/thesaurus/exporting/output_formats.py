"""The formats that a vocabulary is exported in."""

from collections.abc import Callable
from functools import partial
from pathlib import PurePath
from typing import NamedTuple

from catalog.formats.thesaurus import tagged
from catalog.formats.thesaurus.cards import writer as cards
from catalog.formats.thesaurus.cluster_writer import build_clusters
from catalog.formats.thesaurus.clusters import Cluster
from catalog.formats.thesaurus.sheets import relation_rows
from catalog.thesaurus.exporting.queries import load_held_back_relations, load_thesaurus
from catalog.thesaurus.models import Vocabulary
from catalog.thesaurus.skos.exporting import export_skos

DEFAULT_FORMAT = "turtle"


class Export(NamedTuple):
    content: bytes  # In UTF-8.
    warnings: list[str]


class OutputFormat(NamedTuple):
    title: str
    extension: str
    produce: Callable[[Vocabulary], Export]


def _skos(syntax: str, vocabulary: Vocabulary) -> Export:
    return Export(export_skos(vocabulary, syntax), [])


def _clusters(vocabulary: Vocabulary) -> list[Cluster]:
    return build_clusters(load_thesaurus(vocabulary), load_held_back_relations(vocabulary))


def _text(vocabulary: Vocabulary) -> Export:
    return Export(tagged.write(_clusters(vocabulary)).encode(), [])


def _csv(vocabulary: Vocabulary) -> Export:
    return Export(relation_rows.write(_clusters(vocabulary)).encode(), [])


def _cards(vocabulary: Vocabulary) -> Export:
    deck, warnings = cards.write(load_thesaurus(vocabulary))
    return Export(deck.encode(), warnings)


OUTPUT_FORMATS = {
    "turtle": OutputFormat("SKOS, as Turtle", ".ttl", partial(_skos, "turtle")),
    "rdfxml": OutputFormat("SKOS, as RDF/XML", ".rdf", partial(_skos, "rdfxml")),
    "ntriples": OutputFormat("SKOS, as N-Triples", ".nt", partial(_skos, "ntriples")),
    "jsonld": OutputFormat("SKOS, as JSON-LD", ".jsonld", partial(_skos, "jsonld")),
    "text": OutputFormat("Tagged text", ".txt", _text),
    "csv": OutputFormat("Spreadsheet (CSV)", ".csv", _csv),
    "cards": OutputFormat("Horvath’s 80-column cards", ".cards", _cards),
}


def guess_format(file_name: str) -> str:
    extension = PurePath(file_name).suffix.lower()
    return next(
        (name for name, it in OUTPUT_FORMATS.items() if it.extension == extension), DEFAULT_FORMAT
    )
