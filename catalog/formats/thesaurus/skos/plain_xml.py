"""Makes XML safe and simple before it is read as RDF: no DTD, entities, CDATA or comments."""

from typing import Any
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

from catalog.errors import BadFile
from catalog.formats.depth_limits import check_xml_depth
from catalog.limits import MOST_XML_GROWTH

_ALLOWANCE = 1_000_000


def simplify_xml(text: str) -> list[tuple[int, str]]:
    """Return the same document in small pieces, each with the line that it came from."""
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    pieces: list[tuple[int, str]] = []
    room = MOST_XML_GROWTH * len(text) + _ALLOWANCE
    open_tags: list[str] = []

    def emit(piece: str) -> None:
        nonlocal room
        room -= len(piece)
        if room < 0:
            raise BadFile("The file's XML entities expand too far.", parser.CurrentLineNumber)
        pieces.append((parser.CurrentLineNumber, piece))

    def start_element(tag: str, attributes: dict[str, str]) -> None:
        open_tags.append(tag)
        check_xml_depth(len(open_tags), parser.CurrentLineNumber)
        written = "".join([f" {key}={quoteattr(value)}" for key, value in attributes.items()])
        emit(f"<{tag}{written}>")

    def refuse(*_: Any) -> int:
        raise BadFile(
            "This XML entity is defined outside the file, and nothing outside it is read. "
            "Write its text in its place.",
            parser.CurrentLineNumber,
        )

    parser.StartElementHandler = start_element
    parser.EndElementHandler = lambda _: emit(f"</{open_tags.pop()}>")
    parser.CharacterDataHandler = lambda data: emit(escape(data, {"\r": "&#13;"}))
    parser.ExternalEntityRefHandler = parser.SkippedEntityHandler = refuse
    # Blank lines before the declaration are not XML, but they do no harm.
    body = text.lstrip()
    blank_lines = text.count("\n", 0, len(text) - len(body))
    try:
        parser.Parse(body.encode(), True)
    except expat.ExpatError as error:
        reason = f"This is not well-formed XML: {expat.ErrorString(error.code)}."
        raise BadFile(reason, error.lineno + blank_lines) from None
    if blank_lines:
        return [(line + blank_lines, piece) for line, piece in pieces]
    return pieces
