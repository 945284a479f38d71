"""RDF statements as N-Triples strings, which are quick to compare and keep every detail."""

import json
import re
from collections.abc import Iterable, Iterator
from urllib.parse import quote

from catalog.formats.thesaurus.records import Graph

Triple = tuple[str, str, str]

_LANGUAGE_TAG = re.compile(r"[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*")
_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]|%(?![0-9A-Fa-f]{2})')
_SCHEME = re.compile("[A-Za-z][A-Za-z0-9+.-]*:")
# For relative references in a file that names no base.
DEFAULT_BASE = "https://vocabulary.invalid/"


def is_literal(node: str) -> bool:
    return node[0] == '"'


def is_blank(node: str) -> bool:
    return node[0] == "_"


def get_text(literal: str) -> str:
    quoted = literal[: literal.rindex('"') + 1]
    if "\\" in quoted:
        return str(json.loads(quoted, strict=False))
    return quoted[1:-1]


def get_language(literal: str) -> str:
    suffix = literal[literal.rindex('"') + 1 :]
    if not suffix.startswith("@"):
        return ""
    return suffix[1:].partition("--")[0]


def make_literal(text: str, language: str = "") -> str:
    literal = json.dumps(text, ensure_ascii=False)
    language = language.replace("_", "-")
    if _LANGUAGE_TAG.fullmatch(language):
        return f"{literal}@{language}"
    return literal


def replace_text(old: str, text: str) -> str:
    """Return a literal with this text, and the old one's language or datatype."""
    return make_literal(text) + old[old.rindex('"') + 1 :]


def make_iri(uri: str) -> str:
    """Return whatever a curator has typed for a URI as an IRI that RDF allows."""
    escaped = _NOT_IN_IRI.sub(lambda match: quote(match[0]), uri)
    if _SCHEME.match(uri):
        return f"<{escaped}>"
    return f"<{DEFAULT_BASE}{escaped}>"


def get_objects(graph: Graph, subject: str, predicate: str) -> list[str]:
    return [value for stated, value in graph.get(subject, ()) if stated == predicate]


def iter_statements(graph: Graph, subjects: Iterable[str] | None = None) -> Iterator[Triple]:
    if subjects is None:
        subjects = graph
    for subject in subjects:
        for predicate, value in graph.get(subject, ()):
            yield subject, predicate, value


def list_with_blank_nodes(graph: Graph, subject: str) -> list[str]:
    """Return the subject, and the blank nodes that can be reached from it."""
    nodes = [subject]
    seen = {subject}
    for node in nodes:
        for _, value in graph.get(node, ()):
            if value[0] == "_" and value not in seen:
                seen.add(value)
                nodes.append(value)
    return nodes


def to_text(statements: Iterable[Triple]) -> str:
    """Write the statements as N-Triples."""
    return "".join(
        [f"{subject} {predicate} {value} .\n" for subject, predicate, value in statements]
    )


def from_text(text: str) -> Graph:
    """Read N-Triples as `to_text` and pyoxigraph write them. Repeats are dropped."""
    graph: Graph = {}
    for line in dict.fromkeys(text.split("\n")):
        if line:
            subject, predicate, value = line[:-2].split(" ", 2)
            graph.setdefault(subject, []).append((predicate, value))
    return graph
