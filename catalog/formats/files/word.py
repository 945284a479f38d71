"""Reads the text of Word (.docx) and OpenDocument files, with their notes, heads and comments."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import IO
from xml.parsers import expat
from zipfile import ZipFile

from catalog import limits
from catalog.formats.files.contents import Outcome, Unreadable
from catalog.formats.files.title_page import Properties

LOCKED = "The file is locked with a password, so its text cannot be read."
UNSUPPORTED = "Text is read only from PDF, Word, OpenDocument and plain text files."

_BYTES_AT_ONCE = 2**18
_WORD_BODY = re.compile(r"word/document\d*\.xml")
_WORD_PARTS = re.compile(r"word/(footnotes|endnotes|comments|header|footer|diagrams/data)\d*\.xml")
# By local name: what an element adds where it begins, and where it ends.
_OPENINGS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "line-break": "\n", "s": " "}
_OPENINGS |= {"noBreakHyphen": "-", "txbxContent": "\n", "note": " ", "note-body": " "}
_ENDINGS = {"p": "\n", "h": "\n"}
# A second copy for older programs, deleted text, and the settings of tab stops.
_SKIPPED = {"Fallback", "del", "moveFrom", "tracked-changes", "tabs", "binary-data"}


class TooLarge(Exception):
    """Raised after the text that lies within the limit on unpacking."""


def read_texts(path: Path) -> Iterator[str]:
    """Yield the text of a zipped document, in stretches that may end within a word."""
    with ZipFile(path) as archive:
        names = archive.namelist()
        parts = list(filter(_WORD_BODY.fullmatch, names))
        is_word = bool(parts)
        if is_word:
            parts += sorted(filter(_WORD_PARTS.fullmatch, names))
        elif "content.xml" in names:
            parts = [name for name in ("content.xml", "styles.xml") if name in names]
            if _has_encrypted_parts(archive):
                raise Unreadable(Outcome.LOCKED, LOCKED)
        else:
            raise Unreadable(Outcome.UNSUPPORTED, UNSUPPORTED)
        for name in parts:
            if archive.getinfo(name).flag_bits & 1:
                raise Unreadable(Outcome.LOCKED, LOCKED)
            with archive.open(name) as part:
                yield from _read_part(part, {"t"} if is_word else {"p", "h"})


def read_properties(path: Path) -> Properties:
    """Return the title that the document records. Its "author" is only whoever first saved it."""
    with ZipFile(path) as archive:
        for name in {"docProps/core.xml", "meta.xml"}.intersection(archive.namelist()):
            with archive.open(name) as part:
                return Properties(title="".join(_read_part(part, {"title"})))
    return Properties()


def _has_encrypted_parts(archive: ZipFile) -> bool:
    if "META-INF/manifest.xml" not in archive.namelist():
        return False
    with archive.open("META-INF/manifest.xml") as manifest:
        return b"encryption-data" in manifest.read(_BYTES_AT_ONCE)


def _read_part(part: IO[bytes], text_elements: set[str]) -> Iterator[str]:
    collector = _TextCollector(text_elements)
    parser = expat.ParserCreate()
    parser.StartElementHandler = collector.open_element
    parser.EndElementHandler = collector.close_element
    parser.CharacterDataHandler = collector.add_text
    parser.EntityDeclHandler = _refuse_entity
    while data := part.read(_BYTES_AT_ONCE):
        try:
            parser.Parse(data)
        except expat.ExpatError:
            yield collector.take_text()  # What stands before the damage.
            raise
        yield collector.take_text()
        if part.tell() > limits.LARGEST_UNPACKED:
            raise TooLarge
    parser.Parse(b"", True)
    yield collector.take_text()


def _refuse_entity(*_: object) -> None:
    raise ValueError("No word processor declares entities.")


class _TextCollector:
    def __init__(self, text_elements: set[str]) -> None:
        self._text_elements = text_elements
        self._text_depth = 0
        self._skipped_depth = 0
        self._texts: list[str] = []

    def open_element(self, qualified_name: str, attributes: dict[str, str]) -> None:
        name = qualified_name.rpartition(":")[2]
        self._skipped_depth += name in _SKIPPED
        self._text_depth += name in self._text_elements
        if name in _OPENINGS and not self._skipped_depth:
            self._texts.append(_OPENINGS[name])

    def close_element(self, qualified_name: str) -> None:
        name = qualified_name.rpartition(":")[2]
        if name in _ENDINGS and not self._skipped_depth:
            self._texts.append(_ENDINGS[name])
        self._skipped_depth -= name in _SKIPPED
        self._text_depth -= name in self._text_elements

    def add_text(self, text: str) -> None:
        if self._text_depth and not self._skipped_depth:
            self._texts.append(text)

    def take_text(self) -> str:
        text = "".join(self._texts)
        self._texts.clear()
        return text
