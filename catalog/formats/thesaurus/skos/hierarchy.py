"""The statements that follow from the hierarchy: top concepts and transitive links."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from catalog.formats.thesaurus.records import Graph
from catalog.formats.thesaurus.skos import graphs, names
from catalog.formats.thesaurus.skos.facts import Fact, find_scheme
from catalog.formats.thesaurus.skos.graphs import Triple

_BROADER_TRANSITIVE = names.expand("skos:broaderTransitive")
_NARROWER_TRANSITIVE = names.expand("skos:narrowerTransitive")


def find_stale_placements(
    graph: Graph, then: Collection[Fact], now: Collection[Fact]
) -> Iterator[Triple]:
    """Yield the graph's top-concept and transitive statements that are no longer true."""
    demoted = _find_top_concepts(then) - _find_top_concepts(now)
    old_parents = _map_parents(then)
    new_parents = _map_parents(now)

    def has_lost_ancestor(node: str, ancestor: str) -> bool:
        return ancestor in _find_ancestors(old_parents, node) - _find_ancestors(new_parents, node)

    for statement in graphs.iter_statements(graph):
        subject, predicate, value = statement
        if predicate == names.TOP_CONCEPT_OF:
            is_stale = subject in demoted
        elif predicate == names.HAS_TOP_CONCEPT:
            is_stale = value in demoted
        elif predicate == _BROADER_TRANSITIVE:
            is_stale = has_lost_ancestor(subject, value)
        elif predicate == _NARROWER_TRANSITIVE:
            is_stale = has_lost_ancestor(value, subject)
        else:
            continue
        if is_stale:
            yield statement


def make_placements(
    graph: Graph, then: Collection[Fact], now: Collection[Fact], scheme: str
) -> Iterator[Triple]:
    """Yield the statements that put new concepts and top concepts in the scheme, if it is known."""
    if then and scheme != find_scheme(graph):
        return
    for node in sorted(_find_nodes_with(now, "preferred") - _find_nodes_with(then, "preferred")):
        yield node, names.IN_SCHEME, scheme
    for node in sorted(_find_top_concepts(now) - _find_top_concepts(then)):
        yield node, names.TOP_CONCEPT_OF, scheme
        yield scheme, names.HAS_TOP_CONCEPT, node


def _find_nodes_with(facts: Collection[Fact], kind: str) -> set[str]:
    return {fact.node for fact in facts if fact.kind == kind}


def _find_top_concepts(facts: Collection[Fact]) -> set[str]:
    return (
        _find_nodes_with(facts, "preferred")
        - _find_nodes_with(facts, "post_on")
        - _find_nodes_with(facts, "retired")
    )


def _map_parents(facts: Collection[Fact]) -> dict[str, list[str]]:
    parents = defaultdict(list)
    for fact in facts:
        if fact.kind == "post_on":
            parents[fact.node].append(fact.value)
    return parents


def _find_ancestors(parents: dict[str, list[str]], node: str) -> set[str]:
    ancestors = set()
    waiting = [node]
    while waiting:
        for parent in parents.get(waiting.pop(), ()):
            if parent not in ancestors:
                ancestors.add(parent)
                waiting.append(parent)
    return ancestors
