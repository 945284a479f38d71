"""Statements as N-Triples strings, which are quick to compare and keep every detail."""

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
    return str(json.loads(quoted, strict=False)) if "\\" in quoted else quoted[1:-1]


def get_language(literal: str) -> str:
    suffix = literal[literal.rindex('"') + 1 :]
    return suffix[1:].partition("--")[0] if suffix[:1] == "@" else ""


def make_literal(text: str, language: str = "") -> str:
    language = language.replace("_", "-")
    tag = f"@{language}" if _LANGUAGE_TAG.fullmatch(language) else ""
    return json.dumps(text, ensure_ascii=False) + tag


def replace_text(old: str, text: str) -> str:
    """Another text with the same language or datatype."""
    return make_literal(text) + old[old.rindex('"') + 1 :]


def make_iri(uri: str) -> str:
    """Whatever a curator has typed for a URI, as one that RDF allows."""
    escaped = _NOT_IN_IRI.sub(lambda found: quote(found[0]), uri)
    return f"<{escaped}>" if _SCHEME.match(uri) else f"<{DEFAULT_BASE}{escaped}>"


def get_objects(graph: Graph, subject: str, predicate: str) -> list[str]:
    return [value for each, value in graph.get(subject, ()) if each == predicate]


def iter_statements(graph: Graph, subjects: Iterable[str] | None = None) -> Iterator[Triple]:
    for subject in graph if subjects is None else subjects:
        for predicate, value in graph.get(subject, ()):
            yield subject, predicate, value


def list_with_blank_nodes(graph: Graph, subject: str) -> list[str]:
    """The subject, and the blank nodes that hang from it."""
    found, seen = [subject], {subject}
    for node in found:
        for _, value in graph.get(node, ()):
            if value[0] == "_" and value not in seen:
                seen.add(value)
                found.append(value)
    return found


def to_text(statements: Iterable[Triple]) -> str:
    return "".join(
        [f"{subject} {predicate} {value} .\n" for subject, predicate, value in statements]
    )


def from_text(text: str) -> Graph:
    """Reads N-Triples as `to_text` and pyoxigraph write them. Repeats are dropped."""
    graph: Graph = {}
    for line in dict.fromkeys(text.split("\n")):
        if line:
            subject, predicate, value = line[:-2].split(" ", 2)
            graph.setdefault(subject, []).append((predicate, value))
    return graph
