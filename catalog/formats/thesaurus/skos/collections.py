"""Reads a graph's collections: SKOS collections, and the groups and arrays of ISO 25964."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from catalog.formats.thesaurus.records import Graph
from catalog.formats.thesaurus.skos import graphs, names
from catalog.formats.thesaurus.skos.names import expand

ARRAY = expand("isothes:ThesaurusArray")
COLLECTION_TYPES = {
    expand("skos:Collection"),
    expand("skos:OrderedCollection"),
    expand("isothes:ConceptGroup"),
    ARRAY,
}
MEMBER = expand("skos:member")
MEMBER_LIST = expand("skos:memberList")
FIRST = expand("rdf:first")
REST = expand("rdf:rest")
# From what is above to what is below it, and the other way. One end at least is a collection.
DOWNWARD = {
    MEMBER,
    expand("isothes:subGroup"),
    expand("isothes:subordinateArray"),
    names.INVERSES["post_on"],
}
UPWARD = {
    "<http://purl.org/umu/uneskos#memberOf>",
    expand("isothes:superGroup"),
    expand("isothes:superOrdinate"),
    names.RELATIONS["post_on"],
}


@dataclass
class SkosCollection:
    """A collection, with what stands above and below it, by their nodes."""

    members: list[str] = field(default_factory=list)  # Concepts and other collections.
    superordinates: list[str] = field(default_factory=list)  # The concepts that it divides.
    is_ordered: bool = False


def read_collections(graph: Graph) -> dict[str, SkosCollection]:
    """Return the collections by their nodes, however the graph says what is in them."""
    collections = {}
    for node, properties in graph.items():
        for predicate, value in properties:
            is_typed = predicate == names.TYPE and value in COLLECTION_TYPES
            if is_typed or predicate in (MEMBER, MEMBER_LIST):
                if (names.TYPE, names.CONCEPT) not in properties:
                    collections[node] = SkosCollection()
                break
    if not collections:
        return {}

    for node, collection in collections.items():
        for cell in list_cells(graph, node):
            collection.members += graphs.get_objects(graph, cell, FIRST)
            collection.is_ordered = True
    for subject, predicate, value in graphs.iter_statements(graph):
        if predicate in DOWNWARD:
            upper, lower = subject, value
        elif predicate in UPWARD:
            upper, lower = value, subject
        else:
            continue
        if upper in collections:
            collections[upper].members.append(lower)
        elif lower in collections:
            collections[lower].superordinates.append(upper)
    for collection in collections.values():
        collection.members = list(dict.fromkeys(collection.members))
        collection.superordinates = list(dict.fromkeys(collection.superordinates))
    return collections


def list_cells(graph: Graph, node: str) -> list[str]:
    """Return the nodes of the list in which an ordered collection has its members."""
    cells: dict[str, None] = {}
    following = graphs.get_objects(graph, node, MEMBER_LIST)
    while following and following[0] in graph and following[0] not in cells:
        cells[following[0]] = None
        following = graphs.get_objects(graph, following[0], REST)
    return list(cells)


def list_implied_post_ons(graph: Graph, concepts: Collection[str]) -> Iterator[tuple[str, str]]:
    """Yield each concept that stands under a guide term, with the concept above that."""
    collections = read_collections(graph)
    for node, collection in collections.items():
        for superordinate in collection.superordinates:
            if superordinate not in concepts:
                continue
            for holder in list_with_nested(collections, node):
                for member in collections[holder].members:
                    if member in concepts and member != superordinate:
                        yield member, superordinate


def list_with_nested(collections: dict[str, SkosCollection], node: str) -> list[str]:
    """Return the collection, and those within it that divide no concept of their own."""
    nodes = [node]
    for holder in nodes:
        for member in collections[holder].members:
            is_nested = member in collections and not collections[member].superordinates
            if is_nested and member not in nodes:
                nodes.append(member)
    return nodes
