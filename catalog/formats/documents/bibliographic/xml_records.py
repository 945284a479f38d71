"""Streams the records of an XML file. Nothing outside the file is ever read."""

import re
from collections.abc import Collection, Iterator
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from catalog.errors import BadFile
from catalog.formats.depth_limits import check_xml_depth

_CHARACTERS_AT_ONCE = 65_536
# XML forbids these, yet library systems leave them in.
FORBIDDEN_CHARACTERS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


_ROOT = re.compile(
    r"\s*(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\])?\s*>)\s*)*+"
    r"<([A-Za-z_][\w:.-]*)(?:\s+[\w:.-]+\s*=|\s*/?>)",
    re.DOTALL,
)
_MARKUP = re.compile(
    r"<!\[CDATA\[.*?(?:\]\]>|\Z)|<!--.*?(?:-->|\Z)|<(/?)([\w:.-]++)[^<>]*?(/?)>", re.DOTALL
)


def find_root_name(text: str) -> str:
    """Return the name of the outermost element, or "" if the text is not XML."""
    opening = text[:20_000]
    match = _ROOT.match(opening)
    if match and ("</" in opening or "/>" in opening or opening.lstrip().startswith("<?xml")):
        return match[1]
    return ""


def find_parent_names(text: str, child_names: Collection[str]) -> set[str]:
    """Return the names, without prefixes, of the elements that hold any of these children."""
    parent_names = set()
    open_names: list[str] = []
    for match in _MARKUP.finditer(text):
        is_closing, name, is_empty = match.groups()
        if is_closing:
            del open_names[-1:]
        elif name and not is_empty:
            if name in child_names and open_names:
                parent_names.add(open_names[-1].rpartition(":")[2])
            open_names.append(name)
    return parent_names


def read_text(element: Element) -> str:
    """Return the element's text. Elements inside it become markup, for cleaning to deal with."""
    if not len(element):
        return (element.text or "").strip()
    return " ".join(_write_content(element).split())


def _write_content(element: Element) -> str:
    text = element.text or ""
    for child in element:
        content = _write_content(child)
        if child.tag in ("p", "li", "sub", "sup"):
            content = f"<{child.tag}>{content}</{child.tag}>"
        elif child.tag == "br":
            content = "<br>"
        text += content + (child.tail or "")
    return text


def has_element(text: str, names: str) -> bool:
    """Return whether the text begins as XML with an element that the pattern `names` matches."""
    opening = text[:20_000].lstrip()
    return opening.startswith("<") and bool(re.search(rf"<(\w+:)?({names})[\s>/]", opening))


def iter_elements(text: str, names: Collection[str]) -> Iterator[tuple[int, Element]]:
    """Yield the line and the element for each element of these names. Namespaces are dropped."""
    parser = expat.ParserCreate("utf-8")
    builder = TreeBuilder()
    body = FORBIDDEN_CHARACTERS.sub("", text).lstrip()
    skipped_lines = text.count("\n", 0, len(text) - len(text.lstrip()))
    start_lines: list[int] = []
    finished: list[tuple[int, Element]] = []

    def open_element(name: str, attributes: dict[str, str]) -> None:
        start_lines.append(parser.CurrentLineNumber + skipped_lines)
        check_xml_depth(len(start_lines), start_lines[-1])
        builder.start(name.rpartition(":")[2], attributes)

    def close_element(name: str) -> None:
        line = start_lines.pop()
        element = builder.end(name.rpartition(":")[2])
        if element.tag in names:
            finished.append((line, element))

    def refuse_entity(name: str, *_: Any) -> None:
        raise BadFile(
            f"The XML entity “{name}” is not read. Save the file with its text written out.",
            parser.CurrentLineNumber + skipped_lines,
        )

    parser.StartElementHandler = open_element
    parser.EndElementHandler = close_element
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        for start in range(0, len(body), _CHARACTERS_AT_ONCE):
            stop = start + _CHARACTERS_AT_ONCE
            parser.Parse(body[start:stop], stop >= len(body))
            for line, element in finished:
                yield line, element
                element.clear()
            finished.clear()
    except expat.ExpatError as error:
        reason = f"The XML is damaged or cut short: {expat.ErrorString(error.code)}."
        raise BadFile(reason, error.lineno + skipped_lines) from None
