"""Text in the styles that an index is set in."""

import re
import unicodedata
from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")
# Soft hyphens, and the marks that would turn the rest of a line round.
_UNPRINTED = re.compile(r"[\xad\u200b\u202a-\u202e\u2066-\u2069\ufeff]")


class Face(StrEnum):
    ROMAN = "roman"
    BOLD = "bold"
    ITALIC = "italic"


class Span(NamedTuple):
    """Text in one face. Subscript and superscript characters are enlarged to be legible."""

    text: str
    face: Face = Face.ROMAN
    link: str = ""  # The accession number that it leads to, in a volume.


def make_bold(text: str) -> Span:
    return Span(text, Face.BOLD)


def make_italic(text: str) -> Span:
    return Span(text, Face.ITALIC)


def make_link(accession: str) -> Span:
    """Return an accession number that leads to its reference in a volume's bibliography."""
    return Span(accession, link=accession)


def join_links(accessions: Iterable[str]) -> list[Span]:
    """Return the accession numbers as links, with commas between."""
    spans = []
    for accession in accessions:
        spans += [Span(", "), make_link(accession)]
    return spans[1:]


def make_printable(text: str) -> str:
    """Return the text composed, and without characters that would break or turn a line."""
    if text.isascii() and text.isprintable():
        return text
    text = _UNPRINTED.sub("", _CONTROLS.sub(" ", text))
    return unicodedata.normalize("NFC", text)


def find_direction(text: str) -> str:
    """Return "rtl" or "ltr" as the first letter runs, or "" if there is no letter."""
    for character in text:
        kind = unicodedata.bidirectional(character)
        if kind == "L":
            return "ltr"
        if kind in ("R", "AL"):
            return "rtl"
    return ""


def is_right_to_left(text: str) -> bool:
    return not text.isascii() and find_direction(text) == "rtl"
