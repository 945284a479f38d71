"""Exports a vocabulary or a term as SKOS: what was imported, revised by what has changed."""

from django.db.models import Q, QuerySet

from catalog.formats.thesaurus.records import Graph
from catalog.formats.thesaurus.skos import graphs, names
from catalog.formats.thesaurus.skos.facts import extract_claims, find_concepts, find_scheme
from catalog.formats.thesaurus.skos.memberships import revise_memberships
from catalog.formats.thesaurus.skos.outside_concepts import find_outside_concepts
from catalog.formats.thesaurus.skos.reader import assign_uris
from catalog.formats.thesaurus.skos.revision import revise_graph
from catalog.formats.thesaurus.skos.syntaxes import serialise
from catalog.thesaurus.importing.provenance import ProvenanceLedger
from catalog.thesaurus.mappings.exporting import revise_mappings
from catalog.thesaurus.models import Relation, Term, Vocabulary
from catalog.thesaurus.skos.current_state import iter_term_facts, iter_vocabulary_facts
from catalog.thesaurus.skos.queries import get_imported_node, load_imported_graph

_POINTS_TO_TEXT = {*names.XL_LABELS.values(), *names.NOTES.values()}


def export_skos(vocabulary: Vocabulary, syntax: str) -> bytes:
    """Return the vocabulary in the syntax "turtle", "rdfxml", "ntriples" or "jsonld"."""
    graph, _ = _build_current_graph(
        vocabulary, load_imported_graph(vocabulary), vocabulary.terms.all()
    )
    return serialise(graphs.iter_statements(graph), syntax)


def export_term(term: Term, syntax: str, *, with_editorial_notes: bool = True) -> bytes:
    """Return what the vocabulary's export says of this term, with its label and note resources."""
    vocabulary = term.vocabulary
    neighbour_ids = {term.pk, term.replaced_by_id or term.pk}
    relations = Relation.objects.filter(Q(source=term) | Q(target=term))
    for ends in relations.values_list("source", "target"):
        neighbour_ids.update(ends)
    graph = load_imported_graph(vocabulary, [get_imported_node(term)])
    # What the term points to as well, to know which of those are concepts, and which are gone.
    mentioned = {value for _, _, value in graphs.iter_statements(graph) if value.startswith("<")}
    graph |= load_imported_graph(vocabulary, {*mentioned, graphs.make_iri(vocabulary.uri)})
    is_near = Q(pk__among=neighbour_ids) | Q(uri__among=[node[1:-1] for node in mentioned])
    graph, nodes = _build_current_graph(vocabulary, graph, vocabulary.terms.filter(is_near))
    if not with_editorial_notes:
        _remove_predicate(graph, names.NOTES["editorial"])
    subjects = _list_subjects(graph, nodes[term.pk])
    return serialise(graphs.iter_statements(graph, subjects), syntax)


def _remove_predicate(graph: Graph, unwanted: str) -> None:
    for subject, properties in graph.items():
        graph[subject] = [
            (predicate, value) for predicate, value in properties if predicate != unwanted
        ]


def _list_subjects(graph: Graph, node: str) -> list[str]:
    """Return a concept's node, its label and note resources, and the blank nodes of all these."""
    subjects = graphs.list_with_blank_nodes(graph, node)
    for predicate, value in graph[node]:
        if predicate in _POINTS_TO_TEXT:
            subjects += graphs.list_with_blank_nodes(graph, value)
    return list(dict.fromkeys(subjects))


def _build_current_graph(
    vocabulary: Vocabulary, graph: Graph, terms: QuerySet[Term]
) -> tuple[Graph, dict[int, str]]:
    """Return the graph as revised to match the terms, and each term's node in it."""
    ledger = ProvenanceLedger(terms)
    uris = dict(terms.values_list("pk", "uri"))
    graph = _replace_uris(graph, {ledger.detail(pk, "uri"): uri for pk, uri in uris.items()})
    concepts = find_concepts(graph)
    # A library may hold an outside concept as a term, from an import by an earlier release.
    outside = find_outside_concepts(graph, concepts) - {f"<{uri}>" for uri in uris.values()}
    concepts = [node for node in concepts if node not in outside]
    claims = extract_claims(graph, concepts, [])
    imported_facts = [claim.fact for claim in claims]
    nodes_by_uri = {uri: node for node, uri in assign_uris(concepts, imported_facts).items()}
    nodes = {pk: nodes_by_uri.get(uri) or graphs.make_iri(uri) for pk, uri in uris.items()}
    uncoded = set(concepts) - {fact.node for fact in imported_facts if fact.kind == "term_code"}
    scheme = find_scheme(graph) or graphs.make_iri(vocabulary.uri)
    with_language = not graph or any(fact.kind == "language" for fact in imported_facts)
    facts = [
        *iter_vocabulary_facts(vocabulary, with_language),
        *iter_term_facts(terms, nodes, ledger, uncoded),
    ]
    if not graph:
        graph = {scheme: [(names.TITLE, graphs.make_literal(vocabulary.name))]}
    graph = revise_memberships(graph, facts)
    graph = revise_graph(graph, claims, facts, vocabulary.language, scheme)
    revise_mappings(graph, nodes)
    return graph, nodes


def _replace_uris(graph: Graph, new_for_old: dict[str | None, str]) -> Graph:
    """Return the graph with the URIs that curators changed, so that terms keep their statements."""
    new_nodes = {}
    for old, new in new_for_old.items():
        if old and old != new:
            new_nodes[f"<{old}>"] = graphs.make_iri(new)
    if not new_nodes:
        return graph
    replaced = {}
    for subject, properties in graph.items():
        new_subject = new_nodes.get(subject, subject)
        replaced[new_subject] = [
            (predicate, new_nodes.get(value, value)) for predicate, value in properties
        ]
    return replaced
