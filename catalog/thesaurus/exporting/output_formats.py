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


def _export_skos(syntax: str, vocabulary: Vocabulary) -> Export:
    return Export(export_skos(vocabulary, syntax), [])


def _load_clusters(vocabulary: Vocabulary) -> list[Cluster]:
    return build_clusters(load_thesaurus(vocabulary), load_held_back_relations(vocabulary))


def _export_text(vocabulary: Vocabulary) -> Export:
    return Export(tagged.write(_load_clusters(vocabulary)).encode(), [])


def _export_csv(vocabulary: Vocabulary) -> Export:
    return Export(relation_rows.write(_load_clusters(vocabulary)).encode(), [])


def _export_cards(vocabulary: Vocabulary) -> Export:
    deck, warnings = cards.write(load_thesaurus(vocabulary))
    return Export(deck.encode(), warnings)


OUTPUT_FORMATS = {
    "turtle": OutputFormat("SKOS, as Turtle", ".ttl", partial(_export_skos, "turtle")),
    "rdfxml": OutputFormat("SKOS, as RDF/XML", ".rdf", partial(_export_skos, "rdfxml")),
    "ntriples": OutputFormat("SKOS, as N-Triples", ".nt", partial(_export_skos, "ntriples")),
    "jsonld": OutputFormat("SKOS, as JSON-LD", ".jsonld", partial(_export_skos, "jsonld")),
    "text": OutputFormat("Tagged text", ".txt", _export_text),
    "csv": OutputFormat("Spreadsheet (CSV)", ".csv", _export_csv),
    "cards": OutputFormat("Horvath’s 80-column cards", ".cards", _export_cards),
}


def guess_format(file_name: str) -> str:
    """Return the name of the format with this file's extension, or else the default."""
    extension = PurePath(file_name).suffix.lower()
    for name, output_format in OUTPUT_FORMATS.items():
        if output_format.extension == extension:
            return name
    return DEFAULT_FORMAT
