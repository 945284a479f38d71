"""From a SKOS graph to a thesaurus."""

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
from catalog.formats.thesaurus.source import Source

_LONGEST_URI = 500


def recognises(syntax: str, source: Source) -> bool:
    return syntaxes.detect_syntax(source) == syntax


def read(syntax: str, source: Source) -> Thesaurus:
    warnings: list[str] = []
    thesaurus = build_thesaurus(syntaxes.parse(source, syntax, warnings), source.language)
    thesaurus.warnings += warnings
    return thesaurus


def build_thesaurus(graph: Graph, language: str = "") -> Thesaurus:
    """With preferred labels in that language, or else in the one that suits the graph."""
    thesaurus = Thesaurus(graph=graph)
    nodes = find_concepts(graph)
    facts = list(dict.fromkeys(c.fact for c in extract_claims(graph, nodes, thesaurus.warnings)))
    by_node = defaultdict(list)
    for fact in facts:
        kind: Any = fact.kind
        if kind in names.RELATIONS:
            thesaurus.relations.append(Relation(fact.node, kind, fact.value))
        else:
            by_node[fact.node].append(fact)
    _take_settings(thesaurus, by_node[WHOLE_VOCABULARY])
    thesaurus.language = language or thesaurus.language or _main_language(facts)
    if (scheme := find_scheme(graph)) and _is_storable(scheme):
        thesaurus.uri = scheme[1:-1]
    for node, uri in assign_uris(nodes, facts).items():
        thesaurus.concepts[node] = _concept(node, uri, by_node[node], thesaurus.language.lower())
    return thesaurus


def assign_uris(nodes: Iterable[str], facts: Iterable[Fact]) -> dict[str, str]:
    """A blank node has no URI, so it is given one that depends on its label alone."""
    labels: dict[str, str] = {}
    for fact in facts:
        if fact.kind == "preferred":
            labels.setdefault(fact.node, fact.value)
    uris, uses = {}, Counter[str]()
    for node in nodes:
        if _is_storable(node):
            uris[node] = node[1:-1]
        else:
            basis = labels[node] if graphs.is_blank(node) else node
            uses[basis] += 1
            uris[node] = uuid.uuid5(uuid.NAMESPACE_URL, f"{basis} {uses[basis]}").urn
    return uris


def _is_storable(node: str) -> bool:
    return not graphs.is_blank(node) and len(node) - 2 <= _LONGEST_URI


def _main_language(facts: Iterable[Fact]) -> str:
    """English if it labels nearly as many concepts as any other language does."""
    counts = Counter(fact.language.lower() for fact in facts if fact.kind == "preferred")
    commonest = max(counts, key=counts.__getitem__, default="")
    return "en" if counts["en"] and counts["en"] >= 0.9 * counts[commonest] else commonest


def _concept(node: str, uri: str, facts: list[Fact], language: str) -> Concept:
    def distance(fact: Fact) -> tuple[bool, ...]:
        tag = fact.language.lower()
        is_kin = tag.partition("-")[0] == language.partition("-")[0]
        return tag != language, not is_kin, tag != "", tag != "en"

    heading = min((fact for fact in facts if fact.kind == "preferred"), key=distance)
    concept = Concept(node, heading.value, uri, heading.language)
    codes = {fact.value[8:]: int(fact.value[:7]) for fact in facts if fact.kind == "entry_code"}
    for fact in facts:
        kind: Any = fact.kind
        if fact is heading or kind == "entry_code":
            continue
        if kind in names.LABELS or kind == "part":
            kind = "translation" if kind == "preferred" else kind
            entry = EntryTerm(fact.value, kind, fact.language, term_code=codes.get(fact.value))
            concept.entries.append(entry)
        elif kind in names.NOTES:
            concept.notes.append(Note(fact.value, kind, fact.language))
        elif kind == "section":
            concept.section = Section(int(fact.value))
        elif kind == "term_code":
            concept.term_code = int(fact.value)
        else:
            setattr(concept, kind, True if kind in names.FLAGS else fact.value)
    return concept


def _take_settings(thesaurus: Thesaurus, facts: Iterable[Fact]) -> None:
    for fact in facts:
        cells = fact.value.split("\t")
        if fact.kind == "sections":
            thesaurus.sections.append(Section(int(cells[0]), cells[1], cells[2]))
        elif fact.kind == "roles":
            thesaurus.roles[cells[0]] = cells[1]
        elif fact.kind == "language":
            thesaurus.language = fact.value
        else:
            thesaurus.hierarchical_notation = True
