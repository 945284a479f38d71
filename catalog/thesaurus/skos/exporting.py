"""A vocabulary, or one term, as SKOS: what was imported, revised by what has changed since."""

from django.db.models import Q, QuerySet

from catalog.formats.thesaurus.records import Graph
from catalog.formats.thesaurus.skos import graphs, names
from catalog.formats.thesaurus.skos.facts import claims_in, concepts_in, scheme_of
from catalog.formats.thesaurus.skos.reading import uris_of
from catalog.formats.thesaurus.skos.revising import revise
from catalog.formats.thesaurus.skos.syntaxes import serialise
from catalog.thesaurus.importing.provenance import Ledger
from catalog.thesaurus.models import Relation, Term, Vocabulary
from catalog.thesaurus.skos.queries import imported_graph, imported_node
from catalog.thesaurus.skos.standing import term_facts, vocabulary_facts

_POINTS_TO_TEXT = {*names.XL_LABELS.values(), *names.NOTES.values()}


def export_skos(vocabulary: Vocabulary, syntax: str) -> bytes:
    """In "turtle", "rdfxml", "ntriples" or "jsonld"."""
    graph, _ = _current(vocabulary, imported_graph(vocabulary), vocabulary.terms.all())
    return serialise(graphs.statements_of(graph), syntax)


def export_term(term: Term, syntax: str, *, with_editorial_notes: bool = True) -> bytes:
    """What the vocabulary's export says of this term, with its label and note resources."""
    vocabulary = term.vocabulary
    ties = Relation.objects.filter(Q(source=term) | Q(target=term))
    near = {term.pk, term.replaced_by_id or term.pk}
    near.update(pk for ends in ties.values_list("source", "target") for pk in ends)
    own = imported_graph(vocabulary, [imported_node(term)])
    # What the term points to as well, to know which of those are concepts, and which are gone.
    mentioned = {value for _, _, value in graphs.statements_of(own) if value.startswith("<")}
    graph = own | imported_graph(vocabulary, {*mentioned, graphs.iri(vocabulary.uri)})
    is_near = Q(pk__among=near) | Q(uri__among=[node[1:-1] for node in mentioned])
    graph, nodes = _current(vocabulary, graph, vocabulary.terms.filter(is_near))
    if not with_editorial_notes:
        editorial = names.NOTES["editorial"]
        graph = {s: [each for each in said if each[0] != editorial] for s, said in graph.items()}
    node = nodes[term.pk]
    roots = [node, *(value for predicate, value in graph[node] if predicate in _POINTS_TO_TEXT)]
    subjects = dict.fromkeys(s for root in roots for s in graphs.with_blank_nodes(graph, root))
    return serialise(graphs.statements_of(graph, subjects), syntax)


def _current(
    vocabulary: Vocabulary, graph: Graph, terms: QuerySet[Term]
) -> tuple[Graph, dict[int, str]]:
    """The revised graph, and each term's node in it."""
    ledger = Ledger(terms)
    uris = dict(terms.values_list("pk", "uri"))
    graph = _with_new_uris(graph, {ledger.detail(pk, "uri"): uri for pk, uri in uris.items()})
    concepts = concepts_in(graph)
    claims = claims_in(graph, concepts, [])
    node_of = {uri: node for node, uri in uris_of(concepts, (c.fact for c in claims)).items()}
    nodes = {pk: node_of.get(uri) or graphs.iri(uri) for pk, uri in uris.items()}
    uncoded = set(concepts) - {c.fact.node for c in claims if c.fact.kind == "term_code"}
    scheme = scheme_of(graph) or graphs.iri(vocabulary.uri)
    with_language = not graph or any(claim.fact.kind == "language" for claim in claims)
    facts = [
        *vocabulary_facts(vocabulary, with_language),
        *term_facts(terms, nodes, ledger, uncoded),
    ]
    title = (names.TITLE, graphs.literal(vocabulary.name))
    return revise(graph or {scheme: [title]}, claims, facts, vocabulary.language, scheme), nodes


def _with_new_uris(graph: Graph, new_for_old: dict[str | None, str]) -> Graph:
    """A term keeps its statements when a curator changes its URI."""
    moved = {f"<{old}>": graphs.iri(new) for old, new in new_for_old.items() if old and old != new}
    if not moved:
        return graph
    return {
        moved.get(subject, subject): [(p, moved.get(value, value)) for p, value in said]
        for subject, said in graph.items()
    }
