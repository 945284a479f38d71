"""Brings the members of a graph's collections up to date with merges and moves."""

from collections.abc import Collection

from catalog.formats.thesaurus.records import Graph
from catalog.formats.thesaurus.skos import graphs
from catalog.formats.thesaurus.skos.collections import (
    DOWNWARD,
    FIRST,
    MEMBER_LIST,
    REST,
    UPWARD,
    SkosCollection,
    list_cells,
    list_with_nested,
    read_collections,
)
from catalog.formats.thesaurus.skos.facts import Fact, is_retired_by_file

_LINKING = DOWNWARD | UPWARD


def revise_memberships(graph: Graph, facts: Collection[Fact]) -> Graph:
    """Return the graph with each merged concept's replacement in its collections.

    A concept that has been moved from under a guide term is taken out of that collection.
    """
    collections = read_collections(graph)
    if not collections:
        return graph
    merged = {}
    for fact in facts:
        if fact.kind == "replaced_by" and not is_retired_by_file(graph, fact.node):
            merged[fact.node] = fact.value
    departures = _find_departures(collections, facts, merged)

    revised: Graph = {}
    for subject, predicate, value in graphs.iter_statements(graph):
        if predicate in _LINKING and (subject in collections or value in collections):
            if (subject, value) in departures or (value, subject) in departures:
                continue
            subject = merged.get(subject, subject)
            value = merged.get(value, value)
        revised.setdefault(subject, []).append((predicate, value))
    for node in collections:
        _revise_list(revised, node, merged, departures)
    return revised


def _find_departures(
    collections: dict[str, SkosCollection], facts: Collection[Fact], merged: dict[str, str]
) -> set[tuple[str, str]]:
    """Return each guide term with the members that no longer post on the concept above it."""
    post_ons = {(fact.node, fact.value) for fact in facts if fact.kind == "post_on"}
    active = {fact.node for fact in facts if fact.kind == "preferred"}
    active -= {fact.node for fact in facts if fact.kind == "retired"}
    departures = set()
    for node, collection in collections.items():
        for superordinate in collection.superordinates:
            upper = merged.get(superordinate, superordinate)
            for holder in list_with_nested(collections, node):
                for member in collections[holder].members:
                    lower = merged.get(member, member)
                    is_tested = member != superordinate and {lower, upper} <= active
                    if is_tested and (lower, upper) not in post_ons:
                        departures.add((holder, member))
    return departures


def _revise_list(
    graph: Graph, node: str, merged: dict[str, str], departures: set[tuple[str, str]]
) -> None:
    """Replace and remove members in an ordered collection's list."""
    previous, link = node, MEMBER_LIST
    for cell in list_cells(graph, node):
        member = next(iter(graphs.get_objects(graph, cell, FIRST)), "")
        following = graphs.get_objects(graph, cell, REST)
        if (node, member) in departures and following:
            graph[previous].remove((link, cell))
            graph[previous].append((link, following[0]))
            del graph[cell]
            continue
        if member in merged:
            graph[cell].remove((FIRST, member))
            graph[cell].append((FIRST, merged[member]))
        previous, link = cell, REST
