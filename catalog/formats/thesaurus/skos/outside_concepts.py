"""Tells a file's own concepts from those of other vocabularies that it only maps to."""

import re
from collections.abc import Collection

from catalog.formats.thesaurus.records import Graph
from catalog.formats.thesaurus.skos import graphs, names

_RELATING = {*names.RELATIONS.values(), *names.INVERSES.values()}
_PLACING = {names.IN_SCHEME, names.TOP_CONCEPT_OF}
_LAST_PART = re.compile(r"[^/#:]*/?>$")


def find_outside_concepts(graph: Graph, concepts: Collection[str]) -> set[str]:
    """Return the targets of mappings that nothing ties to the file's own concepts.

    A scheme, a namespace or a relation in common is such a tie. In doubt, a concept is its own.
    """
    known = set(concepts)
    targets = set()
    for node in concepts:
        for predicate, value in graph[node]:
            if predicate in names.MAPPINGS and value in known:
                targets.add(value)
    if not targets:
        return set()

    schemes = {node for node in graph if (names.TYPE, names.SCHEME) in graph[node]}
    if own_schemes := _find_schemes(graph, known - targets):
        schemes = own_schemes
    outside = {node for node in targets if not schemes & _find_schemes(graph, [node])}
    if outside == known:
        return set()
    namespaces = {_get_namespace(node) for node in known - outside}
    outside = {node for node in outside if _get_namespace(node) not in namespaces}
    for scheme in schemes:
        outside.difference_update(graphs.get_objects(graph, scheme, names.HAS_TOP_CONCEPT))

    links = []
    for subject, predicate, value in graphs.iter_statements(graph, concepts):
        if predicate in _RELATING and value in known and (subject in outside or value in outside):
            links.append({subject, value})
    while tied := [ends for ends in links if len(ends & outside) == 1 and len(ends) == 2]:
        outside.difference_update(*tied)
    return outside


def _find_schemes(graph: Graph, nodes: Collection[str]) -> set[str]:
    statements = graphs.iter_statements(graph, nodes)
    return {value for _, predicate, value in statements if predicate in _PLACING}


def _get_namespace(node: str) -> str:
    return _LAST_PART.sub("", node)
