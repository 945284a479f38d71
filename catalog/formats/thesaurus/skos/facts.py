"""What a graph says in our terms, and which statements say it.

An import stores these facts. An export compares them with the vocabulary as it now is.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog import words
from catalog.formats.thesaurus.records import Graph
from catalog.formats.thesaurus.skos import names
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
_SORTS = ("Generic", "Partitive", "Instantial")
_OUTWARD = {predicate: kind for kind, predicate in names.RELATIONS.items()} | {
    expand(f"isothes:broader{sort}"): "post_on" for sort in _SORTS
}
_DOWNWARD = {names.INVERSES["post_on"], *(expand(f"isothes:narrower{sort}") for sort in _SORTS)}
_NAMING = {names.LABELS["preferred"], names.XL_LABELS["preferred"], names.LABEL}
_PLACING = {*_OUTWARD, *_DOWNWARD, names.TOP_CONCEPT_OF}
_CONTAINERS = {names.SCHEME, expand("skos:Collection"), expand("skos:OrderedCollection")}
# What the library can hold. Anything else is only kept for the export.
_FORMS = {
    "notation": re.compile(".{1,200}"),
    "qualifier": re.compile(".{1,200}"),
    "file_as": re.compile(".{1,500}"),
    "short_code": re.compile("[A-Z]{2,3}"),
    "term_code": re.compile("[0-9]{7}"),
    "section": re.compile("0|[1-9][0-9]{0,3}"),
    "entry_code": re.compile("[0-9]{7} .+"),
}


class Fact(NamedTuple):
    node: str
    kind: str
    value: str  # A text, or the node at the other end of a relation.
    language: str = ""


class Claim(NamedTuple):
    fact: Fact
    statement: Triple | None  # None where we have had to make a label up.
    wording: Triple | None = None  # Holds the text, where `statement` only points to it.


def find_concepts(graph: Graph) -> list[str]:
    """Those typed as concepts, and labelled things that behave like one."""
    classes = {names.CONCEPT, expand("isothes:ThesaurusConcept")}
    subclasses = [
        (node, value) for node, said in graph.items() for p, value in said if p == names.SUBCLASS
    ]
    while more := {node for node, above in subclasses if above in classes} - classes:
        classes |= more
    concepts, labelled = set(), set()
    for node, said in graph.items():
        types = {value for predicate, value in said if predicate == names.TYPE}
        predicates = {predicate for predicate, _ in said}
        if types & classes:
            concepts.add(node)
        elif predicates & _NAMING and not types & _CONTAINERS:
            labelled.add(node)
            is_member = names.IN_SCHEME in predicates and names.DEPRECATED in predicates
            is_bare = not types and predicates & (_NAMING - {names.LABEL})
            if predicates & _PLACING or is_member or is_bare:
                concepts.add(node)
    if labelled - concepts:
        pointing = (_PLACING - {names.TOP_CONCEPT_OF}) | {names.HAS_TOP_CONCEPT}
        concepts |= labelled & {v for said in graph.values() for p, v in said if p in pointing}
    return [node for node in graph if node in concepts]


def find_scheme(graph: Graph) -> str | None:
    """The scheme that carries our settings, or else the only one."""
    ours = {names.LANGUAGE, names.HIERARCHICAL_NOTATION, *(p for p, _ in names.LISTS.values())}
    schemes = [node for node, said in graph.items() if (names.TYPE, names.SCHEME) in said]
    marked = [node for node in schemes if any(predicate in ours for predicate, _ in graph[node])]
    return marked[0] if marked else schemes[0] if len(schemes) == 1 else None


def extract_claims(graph: Graph, concepts: list[str], warnings: list[str]) -> list[Claim]:
    known = set(concepts)
    claims = [claim for node in concepts for claim in _of_concept(graph, node, known, warnings)]
    claims += _compounds(graph, claims)
    if scheme := find_scheme(graph):
        claims += _settings(graph, scheme)
    return claims


def is_true(value: str) -> bool:
    return is_literal(value) and get_text(value).strip().lower() in ("true", "1")


def _of_concept(graph: Graph, node: str, known: set[str], warnings: list[str]) -> Iterator[Claim]:
    seen = set()
    for predicate, value in graph[node]:
        statement = (node, predicate, value)
        if kind := _KINDS.get(predicate):
            is_repeat = kind in seen and kind in names.DETAILS
            if not is_repeat and (claim := _worded(graph, kind, statement, warnings)):
                seen.add(kind)
                yield claim
        elif value not in known:
            continue
        elif predicate in _DOWNWARD:
            yield Claim(Fact(value, "post_on", node), statement)
        elif (kind := _OUTWARD.get(predicate)) and (value != node or kind in ("post_on", "ghost")):
            first, second = (value, node) if kind == "related" and value < node else (node, value)
            yield Claim(Fact(first, kind, second), statement)
    if "retired" in seen:
        successors = [each for each in get_objects(graph, node, names.REPLACED_BY) if each in known]
        for value in successors[:1]:
            yield Claim(Fact(node, "replaced_by", value), (node, names.REPLACED_BY, value))
    if "preferred" not in seen:
        yield from _stand_in_labels(graph, node, warnings)


def _worded(graph: Graph, kind: str, statement: Triple, warnings: list[str]) -> Claim | None:
    node, _, value = statement
    if kind in names.FLAGS:
        return Claim(Fact(node, kind, ""), statement) if is_true(value) else None
    wording = None
    if not is_literal(value):
        holders = names.NOTE_TEXTS if kind in names.NOTES else (names.LITERAL_FORM,)
        texts = ((value, p, each) for p in holders for each in get_objects(graph, value, p))
        if not (wording := next((each for each in texts if is_literal(each[2])), None)):
            return None
        value = wording[2]
    if kind in names.NOTES:
        text = get_text(value).replace("\x00", "").strip()
    else:
        text = words.tidy(get_text(value))
    if kind in _FORMS:
        fits = _FORMS[kind].fullmatch(text)
        return Claim(Fact(node, kind, text), statement, wording) if fits else None
    if kind not in names.NOTES and len(text) > MAX_LABEL_LENGTH:
        warnings.append(f"“{text[:40]}…” is too long for a label, and is only kept for export.")
        return None
    if not text or not (text.isascii() or words.match_key(text)):
        return None
    return Claim(Fact(node, kind, text, get_language(value)[:35]), statement, wording)


def _stand_in_labels(graph: Graph, node: str, warnings: list[str]) -> list[Claim]:
    for predicate in (names.LABEL, names.TITLE):
        offered = ((node, predicate, value) for value in get_objects(graph, node, predicate))
        claims = [_worded(graph, "preferred", statement, warnings) for statement in offered]
        if any(claims):
            return [claim for claim in claims if claim]
    ending = re.split("[/#:]", node[1:-1].rstrip("/#"))[-1][:200]
    label = "Unnamed concept" if is_blank(node) or not words.match_key(ending) else ending
    warnings.append(f"{node} has no preferred label, and is called “{label}”.")
    return [Claim(Fact(node, "preferred", words.tidy(label)), None)]


def _compounds(graph: Graph, claims: list[Claim]) -> list[Claim]:
    """ISO 25964: an equivalence joins one split term to the preferred labels of its parts."""
    owners = {}
    for fact, _, wording in claims:
        if fact.kind == "preferred":
            owners[fact.node] = owners[wording[0] if wording else fact.node] = fact.node
    found = []
    for node, said in graph.items():
        for split in (value for predicate, value in said if predicate == names.PLUS_UF):
            if whole := _worded(graph, "part", (node, names.PLUS_UF, split), []):
                found += [
                    Claim(whole.fact._replace(node=owners[part]), (node, names.PLUS_USE, part))
                    for part in get_objects(graph, node, names.PLUS_USE)
                    if part in owners
                ]
    return found


def _settings(graph: Graph, scheme: str) -> Iterator[Claim]:
    for value in filter(is_literal, get_objects(graph, scheme, names.LANGUAGE)):
        fact = Fact(WHOLE_VOCABULARY, "language", get_text(value)[:35])
        yield Claim(fact, (scheme, names.LANGUAGE, value))
    for value in filter(is_true, get_objects(graph, scheme, names.HIERARCHICAL_NOTATION)):
        fact = Fact(WHOLE_VOCABULARY, "hierarchical_notation", "")
        yield Claim(fact, (scheme, names.HIERARCHICAL_NOTATION, value))
    for kind, (predicate, columns) in names.LISTS.items():
        for row in get_objects(graph, scheme, predicate):
            cells = [next(filter(is_literal, get_objects(graph, row, c)), '""') for c in columns]
            texts = [words.tidy(get_text(cell)) for cell in cells]
            if _FORMS["section"].fullmatch(texts[0]) if kind == "sections" else texts[0]:
                fact = Fact(WHOLE_VOCABULARY, kind, "\t".join(texts))
                yield Claim(fact, (scheme, predicate, row))
