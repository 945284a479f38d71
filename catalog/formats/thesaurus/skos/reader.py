"""Reads a SKOS graph into a thesaurus."""

import uuid
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

from catalog.formats.thesaurus.records import (
    Concept,
    EntryTerm,
    Graph,
    Note,
    Relation,
    Section,
    Thesaurus,
)
from catalog.formats.thesaurus.skos import graphs, names, syntaxes
from catalog.formats.thesaurus.skos.facts import (
    WHOLE_VOCABULARY,
    Fact,
    extract_claims,
    find_concepts,
    find_scheme,
)
from catalog.formats.thesaurus.skos.outside_concepts import find_outside_concepts
from catalog.formats.thesaurus.source import Source
from catalog.languages import get_base_language
from catalog.words import format_count

_MAX_URI_LENGTH = 500


def recognises(syntax: str, source: Source) -> bool:
    return syntaxes.detect_syntax(source) == syntax


def read(syntax: str, source: Source) -> Thesaurus:
    warnings: list[str] = []
    thesaurus = build_thesaurus(syntaxes.parse(source, syntax, warnings), source.language)
    thesaurus.warnings += warnings
    return thesaurus


def build_thesaurus(graph: Graph, language: str = "") -> Thesaurus:
    """Return the graph as a thesaurus, labelled in that language or else the one that suits it."""
    thesaurus = Thesaurus(graph=graph)
    nodes = find_concepts(graph)
    if outside := find_outside_concepts(graph, nodes):
        nodes = [node for node in nodes if node not in outside]
        thesaurus.warnings.append(
            f"Kept as mappings and not as terms, since they belong to other vocabularies: "
            f"{format_count(len(outside), 'concept')}, such as {min(outside)}."
        )
    claims = extract_claims(graph, nodes, thesaurus.warnings)
    facts = list(dict.fromkeys(claim.fact for claim in claims))
    by_node = defaultdict(list)
    for fact in facts:
        kind: Any = fact.kind
        if kind in names.RELATIONS:
            thesaurus.relations.append(Relation(fact.node, kind, fact.value))
        else:
            by_node[fact.node].append(fact)
    _read_settings(thesaurus, by_node[WHOLE_VOCABULARY])
    thesaurus.language = language or thesaurus.language or _choose_language(facts)
    scheme = find_scheme(graph)
    if scheme and _is_storable(scheme):
        thesaurus.uri = scheme[1:-1]
    for node, uri in assign_uris(nodes, facts).items():
        thesaurus.concepts[node] = _build_concept(
            node, uri, by_node[node], thesaurus.language.lower()
        )
    return thesaurus


def assign_uris(nodes: Iterable[str], facts: Iterable[Fact]) -> dict[str, str]:
    """Return each node's URI. A blank node is given one that depends on its label alone."""
    labels: dict[str, str] = {}
    for fact in facts:
        if fact.kind == "preferred":
            labels.setdefault(fact.node, fact.value)
    uris = {}
    uses: Counter[str] = Counter()
    for node in nodes:
        if _is_storable(node):
            uris[node] = node[1:-1]
        else:
            basis = labels[node] if graphs.is_blank(node) else node
            uses[basis] += 1
            uris[node] = uuid.uuid5(uuid.NAMESPACE_URL, f"{basis} {uses[basis]}").urn
    return uris


def _is_storable(node: str) -> bool:
    return not graphs.is_blank(node) and len(node) - 2 <= _MAX_URI_LENGTH


def _choose_language(facts: Iterable[Fact]) -> str:
    """Return the commonest language of the labels, or English if it is nearly as common."""
    nodes = defaultdict(set)
    tags = defaultdict(set)
    for fact in facts:
        if fact.kind == "preferred":
            language = get_base_language(fact.language)
            nodes[language].add(fact.node)
            tags[language].add(fact.language.lower())
    counts = Counter({language: len(labelled) for language, labelled in nodes.items()})
    chosen = max(counts, key=counts.__getitem__, default="")
    if counts["en"] and counts["en"] >= 0.9 * counts[chosen]:
        chosen = "en"
    if len(tags[chosen]) == 1:
        return tags[chosen].pop()  # With its region, if all of its labels have the same.
    return chosen


def _build_concept(node: str, uri: str, facts: list[Fact], language: str) -> Concept:
    def rank_label(fact: Fact) -> tuple[bool, ...]:
        tag = fact.language.lower()
        is_own_language = get_base_language(tag) == get_base_language(language)
        return tag != language, not is_own_language, tag != "", get_base_language(tag) != "en"

    heading = min((fact for fact in facts if fact.kind == "preferred"), key=rank_label)
    concept = Concept(node, heading.value, uri, heading.language)
    entry_codes = {}
    for fact in facts:
        if fact.kind == "entry_code":
            code, _, label = fact.value.partition(" ")
            entry_codes[label] = int(code)
    for fact in facts:
        kind: Any = fact.kind
        if fact is heading or kind == "entry_code":
            continue
        if kind in names.LABELS or kind == "part":
            if kind == "preferred":
                kind = "translation"
            entry = EntryTerm(
                fact.value, kind, fact.language, term_code=entry_codes.get(fact.value)
            )
            concept.entries.append(entry)
        elif kind in names.NOTES:
            concept.notes.append(Note(fact.value, kind, fact.language))
        elif kind == "section":
            concept.section = Section(int(fact.value))
        elif kind == "tree_numbers":
            concept.tree_numbers = fact.value.split()
        elif kind == "term_code":
            concept.term_code = int(fact.value)
        elif kind in names.FLAGS:
            setattr(concept, kind, True)
        else:
            setattr(concept, kind, fact.value)
    return concept


def _read_settings(thesaurus: Thesaurus, facts: Iterable[Fact]) -> None:
    for fact in facts:
        cells = fact.value.split("\t")
        if fact.kind == "sections":
            thesaurus.sections.append(Section(int(cells[0]), cells[1], cells[2]))
        elif fact.kind == "roles":
            thesaurus.roles[cells[0]] = cells[1]
        elif fact.kind == "language":
            thesaurus.language = fact.value
        elif fact.kind == "decimal_notation":
            thesaurus.decimal_notation = True
        else:
            thesaurus.hierarchical_notation = True
