"""The one place where the bytes of a file become text."""

import codecs
from typing import NamedTuple

from catalog.errors import BadFile

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Decoded(NamedTuple):
    text: str  # Lines end in "\n" alone.
    encoding: str  # For the import's summary.


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """By the encoding given, else a byte-order mark, else UTF-8, else Windows-1252."""
    marked = [name for mark, name in _MARKS if data.startswith(mark)]
    for name in [encoding] if encoding else marked or ["utf-8", "cp1252"]:
        try:
            text = data.decode(name)
        except LookupError:
            raise BadFile(f"There is no encoding “{name}”.") from None
        except UnicodeError:
            continue
        return Decoded(text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n"), name)
    raise BadFile("The file is not text in a known encoding. Name its encoding.")
