"""Extracts the facts that a graph states, each with the statement that says it.

An import stores these facts. An export compares them with the vocabulary as it now is.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from catalog import words
from catalog.formats.thesaurus.records import Graph
from catalog.formats.thesaurus.skos import names
from catalog.formats.thesaurus.skos.collections import COLLECTION_TYPES, list_implied_post_ons
from catalog.formats.thesaurus.skos.graphs import (
    Triple,
    get_language,
    get_objects,
    get_text,
    is_blank,
    is_literal,
)
from catalog.formats.thesaurus.skos.names import expand

MAX_LABEL_LENGTH = 500
WHOLE_VOCABULARY = ""  # In the place of a concept, in a fact about the vocabulary.

_KINDS = {
    predicate: kind
    for table in (names.LABELS, names.XL_LABELS, names.NOTES, names.DETAILS, names.FLAGS)
    for kind, predicate in table.items()
} | {names.ENTRY_CODE: "entry_code"}
_ISO_HIERARCHIES = ("Generic", "Partitive", "Instantial")
_OUTWARD = {predicate: kind for kind, predicate in names.RELATIONS.items()} | {
    expand(f"isothes:broader{sort}"): "post_on" for sort in _ISO_HIERARCHIES
}
_DOWNWARD = {
    names.INVERSES["post_on"],
    *(expand(f"isothes:narrower{sort}") for sort in _ISO_HIERARCHIES),
}
_NAMING = {names.LABELS["preferred"], names.XL_LABELS["preferred"], names.LABEL}
_HIERARCHICAL = {*_OUTWARD, *_DOWNWARD, names.TOP_CONCEPT_OF}
_CONTAINERS = {names.SCHEME, *COLLECTION_TYPES}
# What the library can hold. Anything else is only kept for the export.
_VALID_VALUES = {
    "notation": re.compile(".{1,200}"),
    "qualifier": re.compile(".{1,200}"),
    "identifier": re.compile(".{1,200}"),
    "tree_numbers": re.compile(".+"),
    "file_as": re.compile(".{1,500}"),
    "short_code": re.compile("[A-Z]{2,3}"),
    "term_code": re.compile("[0-9]{7}"),
    "section": re.compile("0|[1-9][0-9]{0,3}"),
    "entry_code": re.compile("[0-9]{7} .+"),
}


class Fact(NamedTuple):
    """One thing that is true of a concept or of the vocabulary, however RDF expresses it."""

    node: str
    kind: str
    value: str  # A text, or the node at the other end of a relation.
    language: str = ""


class Claim(NamedTuple):
    """A fact, with the statement of the graph that says it."""

    fact: Fact
    statement: Triple | None  # None for a label that we made up, or a post-on implied.
    wording: Triple | None = None  # Holds the text, where `statement` only points to it.


def find_concepts(graph: Graph) -> list[str]:
    """Return the nodes typed as concepts, and the labelled ones that behave like concepts."""
    classes = _find_concept_classes(graph)
    concepts = set()
    undecided = set()
    for node, properties in graph.items():
        types = set(get_objects(graph, node, names.TYPE))
        if types & classes:
            concepts.add(node)
            continue
        predicates = {predicate for predicate, _ in properties}
        if not predicates & _NAMING or types & _CONTAINERS:
            continue
        is_retired_member = names.IN_SCHEME in predicates and names.DEPRECATED in predicates
        is_untyped_skos = not types and predicates & (_NAMING - {names.LABEL})
        if predicates & _HIERARCHICAL or is_retired_member or is_untyped_skos:
            concepts.add(node)
        else:
            undecided.add(node)
    if undecided:
        to_concepts = (_HIERARCHICAL - {names.TOP_CONCEPT_OF}) | {names.HAS_TOP_CONCEPT}
        for properties in graph.values():
            for predicate, value in properties:
                if predicate in to_concepts and value in undecided:
                    concepts.add(value)
    return [node for node in graph if node in concepts]


def _find_concept_classes(graph: Graph) -> set[str]:
    """Return the standard classes of concepts, with all their subclasses in the graph."""
    subclasses = defaultdict(list)
    for node, properties in graph.items():
        for predicate, value in properties:
            if predicate == names.SUBCLASS:
                subclasses[value].append(node)
    classes = set()
    waiting = [names.CONCEPT, expand("isothes:ThesaurusConcept")]
    while waiting:
        node = waiting.pop()
        classes.add(node)
        waiting += subclasses.pop(node, [])
    return classes


def find_scheme(graph: Graph) -> str | None:
    """Return the scheme that carries our settings, or else the only one."""
    settings = {names.LANGUAGE, names.HIERARCHICAL_NOTATION, names.DECIMAL_NOTATION}
    settings.update(predicate for predicate, _ in names.LISTS.values())
    schemes = [node for node in graph if (names.TYPE, names.SCHEME) in graph[node]]
    for scheme in schemes:
        if any(predicate in settings for predicate, _ in graph[scheme]):
            return scheme
    if len(schemes) == 1:
        return schemes[0]
    return None


def extract_claims(graph: Graph, concepts: list[str], warnings: list[str]) -> list[Claim]:
    """Return what the graph says of these concepts and of their scheme."""
    known = set(concepts)
    claims: list[Claim] = []
    for node in concepts:
        claims += _extract_concept_claims(graph, node, known, warnings)
    claims += _extract_compounds(graph, claims)
    for member, superordinate in list_implied_post_ons(graph, known):
        claims.append(Claim(Fact(member, "post_on", superordinate), None))
    if scheme := find_scheme(graph):
        claims += _extract_settings(graph, scheme)
    return claims


def is_true(value: str) -> bool:
    return is_literal(value) and get_text(value).strip().lower() in ("true", "1")


def is_retired_by_file(graph: Graph, node: str) -> bool:
    return any(map(is_true, get_objects(graph, node, names.DEPRECATED)))


def _extract_concept_claims(
    graph: Graph, node: str, concepts: set[str], warnings: list[str]
) -> Iterator[Claim]:
    seen_kinds = set()
    for predicate, value in graph[node]:
        statement = (node, predicate, value)
        if kind := _KINDS.get(predicate):
            if kind in seen_kinds and kind in names.DETAILS:
                continue
            if claim := _read_text_claim(graph, kind, statement, warnings):
                seen_kinds.add(kind)
                yield claim
        elif value in concepts:
            fact = _read_relation(node, predicate, value)
            if fact:
                yield Claim(fact, statement)
    if "retired" in seen_kinds:
        for value in get_objects(graph, node, names.REPLACED_BY):
            if value in concepts:
                yield Claim(Fact(node, "replaced_by", value), (node, names.REPLACED_BY, value))
                break
    if "preferred" not in seen_kinds:
        yield from _make_fallback_labels(graph, node, warnings)


def _read_relation(node: str, predicate: str, other: str) -> Fact | None:
    """Return the relation in the direction in which it is stored, or None if we keep none."""
    if predicate in _DOWNWARD:
        return Fact(other, "post_on", node)
    kind = _OUTWARD.get(predicate)
    if kind is None:
        return None
    if other == node and kind not in ("post_on", "ghost"):
        return None
    if kind == "related" and other < node:
        return Fact(other, kind, node)
    return Fact(node, kind, other)


def _read_text_claim(
    graph: Graph, kind: str, statement: Triple, warnings: list[str]
) -> Claim | None:
    """Return the claim of a label, note, detail or flag, or None if the library cannot hold it."""
    node, _, value = statement
    if kind in names.FLAGS:
        if not is_true(value):
            return None
        return Claim(Fact(node, kind, ""), statement)
    wording = None
    if not is_literal(value):
        wording = _find_wording(graph, kind, value)
        if wording is None:
            return None
        _, _, value = wording
    if kind in names.NOTES:
        text = get_text(value).replace("\x00", "").strip()
    else:
        text = words.tidy(get_text(value))
    if kind in _VALID_VALUES:
        if not _VALID_VALUES[kind].fullmatch(text):
            return None
        return Claim(Fact(node, kind, text), statement, wording)
    if kind not in names.NOTES and len(text) > MAX_LABEL_LENGTH:
        warnings.append(f"“{text[:40]}…” is too long for a label, and is only kept for export.")
        return None
    if not text or not (text.isascii() or words.match_key(text)):
        return None
    return Claim(Fact(node, kind, text, get_language(value)[:35]), statement, wording)


def _find_wording(graph: Graph, kind: str, resource: str) -> Triple | None:
    """Return the statement that holds the text of a note or label that is a resource."""
    predicates = names.NOTE_TEXTS if kind in names.NOTES else (names.LITERAL_FORM,)
    for predicate in predicates:
        for value in get_objects(graph, resource, predicate):
            if is_literal(value):
                return resource, predicate, value
    return None


def _make_fallback_labels(graph: Graph, node: str, warnings: list[str]) -> list[Claim]:
    """Label a concept that has no preferred label, by its other names or by its URI."""
    for predicate in (names.LABEL, names.TITLE):
        claims = []
        for value in get_objects(graph, node, predicate):
            if claim := _read_text_claim(graph, "preferred", (node, predicate, value), warnings):
                claims.append(claim)
        if claims:
            return claims
    label = re.split("[/#:]", node[1:-1].rstrip("/#"))[-1][:200]
    if is_blank(node) or not words.match_key(label):
        label = "Unnamed concept"
    warnings.append(f"{node} has no preferred label, and is called “{label}”.")
    return [Claim(Fact(node, "preferred", words.tidy(label)), None)]


def _extract_compounds(graph: Graph, claims: list[Claim]) -> list[Claim]:
    """Return a claim for each part of each compound reference.

    In ISO 25964, an equivalence joins one split term to the preferred labels of its parts.
    """
    concepts = {}  # By their own node, and by those of their preferred labels.
    for fact, _, wording in claims:
        if fact.kind == "preferred":
            concepts[fact.node] = fact.node
            if wording:
                concepts[wording[0]] = fact.node
    compounds = []
    for node in graph:
        for split_term in get_objects(graph, node, names.PLUS_UF):
            whole = _read_text_claim(graph, "part", (node, names.PLUS_UF, split_term), [])
            if whole is None:
                continue
            for part in get_objects(graph, node, names.PLUS_USE):
                if part in concepts:
                    fact = whole.fact._replace(node=concepts[part])
                    compounds.append(Claim(fact, (node, names.PLUS_USE, part)))
    return compounds


def _extract_settings(graph: Graph, scheme: str) -> Iterator[Claim]:
    for value in filter(is_literal, get_objects(graph, scheme, names.LANGUAGE)):
        fact = Fact(WHOLE_VOCABULARY, "language", get_text(value)[:35])
        yield Claim(fact, (scheme, names.LANGUAGE, value))
    for value in filter(is_true, get_objects(graph, scheme, names.HIERARCHICAL_NOTATION)):
        fact = Fact(WHOLE_VOCABULARY, "hierarchical_notation", "")
        yield Claim(fact, (scheme, names.HIERARCHICAL_NOTATION, value))
    for value in filter(is_true, get_objects(graph, scheme, names.DECIMAL_NOTATION)):
        fact = Fact(WHOLE_VOCABULARY, "decimal_notation", "")
        yield Claim(fact, (scheme, names.DECIMAL_NOTATION, value))
    for kind, (predicate, columns) in names.LISTS.items():
        for row in get_objects(graph, scheme, predicate):
            cells = [_read_cell(graph, row, column) for column in columns]
            if kind == "sections" and not _VALID_VALUES["section"].fullmatch(cells[0]):
                continue
            if cells[0]:
                fact = Fact(WHOLE_VOCABULARY, kind, "\t".join(cells))
                yield Claim(fact, (scheme, predicate, row))


def _read_cell(graph: Graph, row: str, column: str) -> str:
    for value in get_objects(graph, row, column):
        if is_literal(value):
            return words.tidy(get_text(value))
    return ""
