"""Writes the terms' present mappings into a graph."""

from collections import defaultdict
from collections.abc import Mapping

from catalog.formats.thesaurus.records import Graph
from catalog.formats.thesaurus.skos import graphs
from catalog.thesaurus.mappings.statements import PREDICATES, iter_mappings
from catalog.thesaurus.models import TermMapping


def revise_mappings(graph: Graph, nodes: Mapping[int, str]) -> None:
    """Add and remove statements, so that each term's node has the mappings that the term has."""
    stored = defaultdict(list)
    mappings = TermMapping.objects.filter(term__among=nodes, rejected=False).order_by("pk")
    for term_id, kind, uri in mappings.values_list("term", "kind", "uri"):
        stored[term_id].append((kind, uri))
    for term_id, node in nodes.items():
        properties = graph.get(node, [])
        stated = set(iter_mappings(properties))
        # The mappings of a concept that has no URI are never stored, so they are not withdrawn.
        if not graphs.is_blank(node):
            for kind, uri in stated.difference(stored[term_id]):
                properties.remove((PREDICATES[kind], f"<{uri}>"))
        for kind, uri in stored[term_id]:
            if (kind, uri) not in stated:
                properties.append((PREDICATES[kind], graphs.make_iri(uri)))
