"""Turtle, RDF/XML, N-Triples and JSON-LD, read and written by pyoxigraph."""

import codecs
import io
import json
import re
from collections.abc import Iterable
from contextlib import suppress
from hashlib import sha256
from typing import Any

import pyoxigraph
from pyoxigraph import RdfFormat

from catalog.errors import BadFile, Refusal
from catalog.formats.depth_limits import check_json_depth, describe_json_error
from catalog.formats.thesaurus.records import Graph
from catalog.formats.thesaurus.skos import graphs
from catalog.formats.thesaurus.skos.names import PREFIXES
from catalog.formats.thesaurus.skos.plain_xml import simplify_xml
from catalog.formats.thesaurus.source import Source
from catalog.limits import DEEPEST_TRIPLE

SYNTAXES = {
    "turtle": RdfFormat.TURTLE,
    "rdfxml": RdfFormat.RDF_XML,
    "ntriples": RdfFormat.N_TRIPLES,
    "jsonld": RdfFormat.JSON_LD,
}

_NODE = r"(<[A-Za-z][\w+.-]*:[^\s<>]*>|_:\S+)"
_N_TRIPLE = re.compile(rf'\s*{_NODE}\s*<[^\s<>]+>\s*({_NODE}|".*"\S*)\s*\.\s*')
_OPENINGS = {
    "turtle": re.compile(
        r"@prefix\s|@base\s|(?i:prefix\s+\S*:\s*<|base\s*<)|(<[^\s<>]*>|_:\S+|\[\s*\])\s+(a\s|<\w+:)"
    ),
    "rdfxml": re.compile(r"<\?xml|<!--|<!DOCTYPE\s+(?!html)|<(\w+:)?\w+\s[^>]*xmlns|<rdf:RDF"),
    "jsonld": re.compile(r'(\[\s*)?\{\s*"'),
}
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""")
_BLANK_NODE = re.compile(r"_:(?:(?<=^_:)\w+|(?<=> _:)\w+(?= \.$))", re.MULTILINE)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# Nested triple terms all close together. Enough of them overflow pyoxigraph's stack.
_DEEP_TRIPLE = re.compile(rf"\)>>(?:(?:\s|#[^\r\n]*+)*+\)>>){{{DEEPEST_TRIPLE}}}")
_POSITION = re.compile(r"^Parser error (at|between) line .*?: ")
# pyoxigraph drops `^^xsd:string`, which other tools tell from no datatype. In disguise, it stays.
_XSD = PREFIXES["xsd"]
_DISGUISED_XSD = "http://www.w3.org/2001/XMLSchema-as-written#"
_TAG_READ = re.compile(r"""(?:"@language"\s*:\s*"|"@|'@|xml:lang=.)([A-Za-z]{2,3}\b[\w-]*)""")
_TAG_PLACES = ('"@{} .', '"@{} ,', '"@{} ;', ' xml:lang="{}"', '"@language":"{}"')


def detect_syntax(source: Source) -> str | None:
    lines = [line for line in source.opening if not line.lstrip().startswith("#")]
    if lines and all(_N_TRIPLE.fullmatch(line) for line in lines):
        return "ntriples"
    start = "\n".join(lines[:20]).lstrip()[:5000]
    for syntax, opening in _OPENINGS.items():
        if opening.match(start):
            return syntax
    return None


def parse(source: Source, syntax: str, warnings: list[str]) -> Graph:
    text = _decode(source, syntax).replace(_XSD, _DISGUISED_XSD)
    content = text
    pieces = []
    if syntax == "rdfxml":
        pieces = simplify_xml(text)
        content = "".join([piece for _, piece in pieces])
    if syntax == "jsonld":
        _check_json(text)
    elif deep := _DEEP_TRIPLE.search(text):
        line = text.count("\n", 0, deep.start()) + 1
        raise BadFile(f"Triples are nested more than {DEEPEST_TRIPLE} deep.", line)
    try:
        quads = list(_parse_quads(content, syntax))
    except SyntaxError as error:
        pieces = pieces or list(enumerate(io.StringIO(text), 1))
        raise BadFile(
            _describe_error(error), error.lineno or _find_error_line(pieces, syntax)
        ) from None
    except MemoryError:
        raise BadFile("The file has a single value that is too long to read.") from None
    statements: list[Any] = quads
    if syntax == "jsonld" and {quad.graph_name for quad in quads} - {pyoxigraph.DefaultGraph()}:
        warnings.append("The statements of named graphs are kept, but not the graphs' names.")
        statements = [quad.triple for quad in quads]
    written = (pyoxigraph.serialize(statements, format=RdfFormat.N_TRIPLES) or b"").decode()
    written = _restore_spelling(written, text)
    return graphs.from_text(_name_blank_nodes(written, source.data))


def serialise(statements: Iterable[graphs.Triple], syntax: str) -> bytes:
    if syntax not in SYNTAXES:
        raise Refusal(f"There is no SKOS syntax “{syntax}”. Choose from: {', '.join(SYNTAXES)}.")
    text = graphs.to_text(statements).replace(f"{_XSD}string>", f"{_DISGUISED_XSD}string>")
    prefixes = None
    if syntax != "jsonld":
        prefixes = {prefix: start for prefix, start in PREFIXES.items() if start in text}
    quads = pyoxigraph.parse(text, RdfFormat.N_TRIPLES, lenient=True)
    try:
        data = pyoxigraph.serialize(quads, format=SYNTAXES[syntax], prefixes=prefixes)
    except (OSError, ValueError) as error:
        raise Refusal(f"This cannot be written as {SYNTAXES[syntax].name}: {error}.") from None
    written = _restore_spelling((data or b"").decode(), text)
    if syntax == "rdfxml":
        if forbidden := _NOT_IN_XML.search(written):
            raise Refusal(
                f"XML cannot hold the character U+{ord(forbidden[0]):04X}. Export as Turtle."
            )
        written = written.replace("\r", "&#13;")  # A bare one would be read as a line feed.
    return f"{written.rstrip()}\n".encode()


def _restore_spelling(output: str, original: str) -> str:
    """Undo the disguise, and give language tags the capitals that pyoxigraph takes from them."""
    output = output.replace(_DISGUISED_XSD, _XSD)
    tags = set(_TAG_READ.findall(original))
    for tag in sorted(tag for tag in tags if tag.lower() not in tags):
        for place in _TAG_PLACES:
            output = output.replace(place.format(tag.lower()), place.format(tag))
    return output


def _decode(source: Source, syntax: str) -> str:
    declared = _DECLARED_ENCODING.match(source.data) if syntax == "rdfxml" else None
    if declared and not source.encoding and source.decoded.encoding != "utf-8":
        name = declared[1].decode()
        if not name.lower().startswith("utf"):
            source.encoding = name
            del source.decoded
    text = source.decoded.text
    if syntax == "turtle" and b"\r\n" in source.data:
        # Within a long literal, a line end is data.
        return codecs.decode(source.data, source.decoded.encoding).strip("\ufeff\x1a\x00")
    return text


def _parse_quads(content: Any, syntax: str) -> Any:
    # Turtle holds N-Triples, and a file that begins as the one may go on as the other.
    rdf_format = SYNTAXES["turtle" if syntax == "ntriples" else syntax]
    return pyoxigraph.parse(
        content, rdf_format, base_iri=graphs.DEFAULT_BASE, rename_blank_nodes=True
    )


def _check_json(text: str) -> None:
    try:
        # Values only: a repeated key must not hide one.
        check_json_depth(
            json.loads(text, object_pairs_hook=lambda pairs: [value for _, value in pairs])
        )
    except json.JSONDecodeError as error:
        raise BadFile(f"This is not valid JSON: {error.msg}.", error.lineno) from None
    except (RecursionError, ValueError) as error:
        raise BadFile(f"The JSON cannot be read: {describe_json_error(error)}.") from None


def _describe_error(error: SyntaxError) -> str:
    if "LoadDocumentCallback" in error.msg:
        return (
            "The file names a remote JSON-LD context, and nothing is fetched from the network. "
            "Put the context itself in the file, or save it as expanded JSON-LD or Turtle."
        )
    detail = _POSITION.sub("", error.msg).replace(_DISGUISED_XSD, _XSD)
    return f"Syntax error: {' '.join(detail.split())[:200]}."


class _LineTrackingReader:
    """A file that gives one piece at each reading, and knows the line that it has reached."""

    def __init__(self, pieces: Iterable[tuple[int, str]]) -> None:
        self.pieces = iter(pieces)
        self.line = 1
        self.waiting = io.BytesIO()

    def read(self, size: int) -> bytes:
        data = self.waiting.read(size)
        if not data:
            self.line, piece = next(self.pieces, (self.line, ""))
            self.waiting = io.BytesIO(piece.encode())
            data = self.waiting.read(size)
        return data


def _find_error_line(pieces: Iterable[tuple[int, str]], syntax: str) -> int:
    """Return the line of an error to which the parser gives no place, by parsing again."""
    reader = _LineTrackingReader(pieces)
    with suppress(SyntaxError):
        for _ in _parse_quads(reader, syntax):
            pass
    return reader.line


def _name_blank_nodes(text: str, data: bytes) -> str:
    """Give blank nodes names that are the same whenever this file is read, and only for it."""
    if "_:" not in text:
        return text
    stem = f"_:b{sha256(data).hexdigest()[:10]}n"
    numbers: dict[str, int] = {}

    def rename(match: re.Match[str]) -> str:
        number = numbers.setdefault(match[0], len(numbers))
        return f"{stem}{number}"

    return _BLANK_NODE.sub(rename, text)
