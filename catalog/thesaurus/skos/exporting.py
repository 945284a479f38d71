"""A vocabulary, or one term, as SKOS: what was imported, revised by what has changed since."""

from django.db.models import Q, QuerySet

from catalog.formats.thesaurus.records import Graph
from catalog.formats.thesaurus.skos import graphs, names
from catalog.formats.thesaurus.skos.facts import extract_claims, find_concepts, find_scheme
from catalog.formats.thesaurus.skos.reader import assign_uris
from catalog.formats.thesaurus.skos.revision import revise_graph
from catalog.formats.thesaurus.skos.syntaxes import serialise
from catalog.thesaurus.importing.provenance import ProvenanceLedger
from catalog.thesaurus.models import Relation, Term, Vocabulary
from catalog.thesaurus.skos.current_state import iter_term_facts, iter_vocabulary_facts
from catalog.thesaurus.skos.queries import get_imported_node, load_imported_graph

_POINTS_TO_TEXT = {*names.XL_LABELS.values(), *names.NOTES.values()}


def export_skos(vocabulary: Vocabulary, syntax: str) -> bytes:
    """In "turtle", "rdfxml", "ntriples" or "jsonld"."""
    graph, _ = _current(vocabulary, load_imported_graph(vocabulary), vocabulary.terms.all())
    return serialise(graphs.iter_statements(graph), syntax)


def export_term(term: Term, syntax: str, *, with_editorial_notes: bool = True) -> bytes:
    """What the vocabulary's export says of this term, with its label and note resources."""
    vocabulary = term.vocabulary
    ties = Relation.objects.filter(Q(source=term) | Q(target=term))
    near = {term.pk, term.replaced_by_id or term.pk}
    near.update(pk for ends in ties.values_list("source", "target") for pk in ends)
    own = load_imported_graph(vocabulary, [get_imported_node(term)])
    # What the term points to as well, to know which of those are concepts, and which are gone.
    mentioned = {value for _, _, value in graphs.iter_statements(own) if value.startswith("<")}
    graph = own | load_imported_graph(vocabulary, {*mentioned, graphs.make_iri(vocabulary.uri)})
    is_near = Q(pk__among=near) | Q(uri__among=[node[1:-1] for node in mentioned])
    graph, nodes = _current(vocabulary, graph, vocabulary.terms.filter(is_near))
    if not with_editorial_notes:
        editorial = names.NOTES["editorial"]
        graph = {s: [each for each in said if each[0] != editorial] for s, said in graph.items()}
    node = nodes[term.pk]
    roots = [node, *(value for predicate, value in graph[node] if predicate in _POINTS_TO_TEXT)]
    subjects = dict.fromkeys(s for root in roots for s in graphs.list_with_blank_nodes(graph, root))
    return serialise(graphs.iter_statements(graph, subjects), syntax)


def _current(
    vocabulary: Vocabulary, graph: Graph, terms: QuerySet[Term]
) -> tuple[Graph, dict[int, str]]:
    """The revised graph, and each term's node in it."""
    ledger = ProvenanceLedger(terms)
    uris = dict(terms.values_list("pk", "uri"))
    graph = _with_new_uris(graph, {ledger.detail(pk, "uri"): uri for pk, uri in uris.items()})
    concepts = find_concepts(graph)
    claims = extract_claims(graph, concepts, [])
    node_of = {uri: node for node, uri in assign_uris(concepts, (c.fact for c in claims)).items()}
    nodes = {pk: node_of.get(uri) or graphs.make_iri(uri) for pk, uri in uris.items()}
    uncoded = set(concepts) - {c.fact.node for c in claims if c.fact.kind == "term_code"}
    scheme = find_scheme(graph) or graphs.make_iri(vocabulary.uri)
    with_language = not graph or any(claim.fact.kind == "language" for claim in claims)
    facts = [
        *iter_vocabulary_facts(vocabulary, with_language),
        *iter_term_facts(terms, nodes, ledger, uncoded),
    ]
    title = (names.TITLE, graphs.make_literal(vocabulary.name))
    return revise_graph(
        graph or {scheme: [title]}, claims, facts, vocabulary.language, scheme
    ), nodes


def _with_new_uris(graph: Graph, new_for_old: dict[str | None, str]) -> Graph:
    """A term keeps its statements when a curator changes its URI."""
    moved = {
        f"<{old}>": graphs.make_iri(new) for old, new in new_for_old.items() if old and old != new
    }
    if not moved:
        return graph
    return {
        moved.get(subject, subject): [(p, moved.get(value, value)) for p, value in said]
        for subject, said in graph.items()
    }
