"""The statements that follow from the hierarchy: top concepts and transitive links."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from catalog.formats.thesaurus.records import Graph
from catalog.formats.thesaurus.skos import graphs, names
from catalog.formats.thesaurus.skos.facts import Fact, find_scheme
from catalog.formats.thesaurus.skos.graphs import Triple

_UP, _DOWN = names.expand("skos:broaderTransitive"), names.expand("skos:narrowerTransitive")


def find_stale_placements(
    graph: Graph, then: Collection[Fact], now: Collection[Fact]
) -> Iterator[Triple]:
    demoted = _tops(then) - _tops(now)
    parents_then, parents_now = _parents(then), _parents(now)
    for statement in graphs.iter_statements(graph):
        subject, predicate, value = statement
        if predicate in (names.TOP_CONCEPT_OF, names.HAS_TOP_CONCEPT):
            if (subject if predicate == names.TOP_CONCEPT_OF else value) in demoted:
                yield statement
        elif predicate in (_UP, _DOWN):
            low, high = (subject, value) if predicate == _UP else (value, subject)
            if high in _above(parents_then, low) - _above(parents_now, low):
                yield statement


def make_placements(
    graph: Graph, then: Collection[Fact], now: Collection[Fact], scheme: str
) -> Iterator[Triple]:
    """For new concepts and new top concepts, where it is plain which scheme they are in."""
    if then and scheme != find_scheme(graph):
        return
    for node in sorted(_with(now, "preferred") - _with(then, "preferred")):
        yield node, names.IN_SCHEME, scheme
    for node in sorted(_tops(now) - _tops(then)):
        yield node, names.TOP_CONCEPT_OF, scheme
        yield scheme, names.HAS_TOP_CONCEPT, node


def _with(facts: Collection[Fact], kind: str) -> set[str]:
    return {fact.node for fact in facts if fact.kind == kind}


def _tops(facts: Collection[Fact]) -> set[str]:
    return _with(facts, "preferred") - _with(facts, "post_on") - _with(facts, "retired")


def _parents(facts: Collection[Fact]) -> dict[str, list[str]]:
    parents = defaultdict(list)
    for fact in facts:
        if fact.kind == "post_on":
            parents[fact.node].append(fact.value)
    return parents


def _above(parents: dict[str, list[str]], node: str) -> set[str]:
    found: set[str] = set()
    level = {node}
    while level := {parent for each in level for parent in parents.get(each, ())} - found:
        found |= level
    return found
