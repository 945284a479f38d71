"""Reads the text of a Word 97–2003 (.doc) file, through its table of pieces."""

import re
import struct
from collections.abc import Iterator
from pathlib import Path

from olefile import OleFileIO

from catalog.formats.files.contents import Outcome, Unreadable
from catalog.formats.files.word import LOCKED, UNSUPPORTED

_TOO_OLD = "The file is from Word 95 or earlier. Save it as .docx or PDF to have its text read."
_FIRST_VERSION = 0xC0
_IS_ENCRYPTED = 0x0100
_USES_SECOND_TABLE = 0x0200
_HAS_BYTE_CHARACTERS = 0x40000000
_PLACE_OF_PIECES = 0x01A2  # In the header: where the table of pieces lies, and its length.
_FIELD_CODE = re.compile("\x13[^\x13\x14\x15\r]*[\x14\x15]")
_SPECIAL_CHARACTERS = {0x07: "\n", 0x0B: "\n", 0x0C: "\n", 0x0D: "\n", 0x1E: "-", 0x1F: ""}
_SPECIAL_CHARACTERS |= {0x13: " ", 0x14: " ", 0x15: ""}  # The marks of fields.


def read_text(path: Path) -> str:
    """Return the body, followed by the notes, heads, comments and text boxes."""
    with OleFileIO(str(path)) as container:
        if container.exists("EncryptedPackage"):
            raise Unreadable(Outcome.LOCKED, LOCKED)
        if not container.exists("WordDocument"):
            raise Unreadable(Outcome.UNSUPPORTED, UNSUPPORTED)
        document = container.openstream("WordDocument").read()
        version, flags = struct.unpack_from("<2xH6xH", document)
        if flags & _IS_ENCRYPTED:
            raise Unreadable(Outcome.LOCKED, LOCKED)
        if version < _FIRST_VERSION:
            raise Unreadable(Outcome.UNSUPPORTED, _TOO_OLD)
        table = container.openstream("1Table" if flags & _USES_SECOND_TABLE else "0Table").read()
    return read_streams(document, table)


def read_streams(document: bytes, table: bytes) -> str:
    """Return the text that a document's main stream and its table stream hold."""
    text = "".join(_read_pieces(document, table))
    return _FIELD_CODE.sub("", text).translate(_SPECIAL_CHARACTERS)


def _read_pieces(document: bytes, table: bytes) -> Iterator[str]:
    (place,) = struct.unpack_from("<I", document, _PLACE_OF_PIECES)
    while table[place] == 1:  # Formatting comes first.
        place += 3 + struct.unpack_from("<H", table, place + 1)[0]
    mark, length = struct.unpack_from("<BI", table, place)
    if mark != 2:
        raise ValueError("There is no table of pieces.")
    count = (length - 4) // 12
    bounds = struct.unpack_from(f"<{count + 1}I", table, place + 5)
    descriptors = place + 5 + 4 * (count + 1)
    for index in range(count):
        (start,) = struct.unpack_from("<2xI", table, descriptors + 8 * index)
        size = bounds[index + 1] - bounds[index]
        encoding = "utf-16-le"
        if start & _HAS_BYTE_CHARACTERS:
            start = (start - _HAS_BYTE_CHARACTERS) // 2
            encoding = "cp1252"
        else:
            size *= 2
        if size < 0 or start + size > len(document):
            raise ValueError("A piece lies outside the file.")
        yield document[start : start + size].decode(encoding, "replace")
