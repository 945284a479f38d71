"""The one place where the bytes of a file become text."""

import codecs
import re
from typing import NamedTuple

from catalog.errors import BadFile
from catalog.formats import code_pages

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = (
    (b"%PDF-", "a PDF"),
    (b"PK\x03\x04", "a ZIP archive, workbook or word-processor file"),
    (b"\xd0\xcf\x11\xe0", "an Excel or Word file"),
    (b"\x1f\x8b", "compressed with gzip"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
)
_SAMPLE_BYTES = 65_536
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_LOOSE_NAMES = {"iso-8859-1", "latin1", "us-ascii"}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")


class Decoded(NamedTuple):
    text: str  # Lines end in "\n" alone.
    encoding: str  # For the import's summary.


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """By the encoding given, else a byte-order mark, else UTF-16, UTF-8 or a code page."""
    for signature, kind in _NOT_TEXT:
        if data.startswith(signature):
            raise BadFile(f"The file is {kind}, not text. Unpack it, or save it as text.")
    name = encoding or _detect(data)
    try:
        text = data.decode(name)
    except LookupError:
        raise BadFile(f"There is no encoding “{name}”.") from None
    except UnicodeError as error:
        before = data[: getattr(error, "start", 0)].decode("latin-1")
        raise BadFile(
            f"This is not valid {name} text. Name the file's encoding, or save it as UTF-8.",
            _with_newlines(before).count("\n") + 1,
        ) from None
    # DOS programs end a file with Ctrl-Z, and some pad it with zeros.
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if _is_binary(text):
        raise BadFile("The file is not text: it holds binary data.")
    if "\x00" in text:
        line = _with_newlines(text[: text.index("\x00")]).count("\n") + 1
        raise BadFile("There is a zero byte here: the file is damaged, or is not text.", line)
    return Decoded(_with_newlines(text), name)


def describe_encoding(decoded: Decoded) -> str:
    """The detected encoding for a summary, with a word to check it by where it is in doubt."""
    name = decoded.encoding
    if not name.startswith("utf") and (word := code_pages.doubtful_word(decoded.text, name)):
        return f"{name} (if “{word[:30]}” is garbled, name the file's encoding)"
    return name


def _with_newlines(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _is_binary(text: str) -> bool:
    sample = text[:_SAMPLE_BYTES]
    return len(_CONTROL.findall(sample)) > max(2, len(sample) // 50)


def _detect(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    if wide := _unmarked_utf16(data.rstrip(b"\x00")[:_SAMPLE_BYTES]):
        return wide
    if _is_binary(data[:_SAMPLE_BYTES].rstrip(b"\x00").decode("latin-1")):
        raise BadFile("The file is not text: it holds binary data.")
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd") - data.count("\ufffd".encode())
    sound = len(text) - len(text.encode("ascii", "ignore")) - damaged
    # UTF-8 with a few bad bytes is refused by line: a code page would garble all the rest.
    return "utf-8" if sound >= damaged else _declared(data) or code_pages.likeliest(data)


def _declared(data: bytes) -> str | None:
    """The code page that XML names. Files that say Latin-1 are mostly in Windows-1252."""
    found = _XML_DECLARATION.match(data)
    name = found[1].decode().lower() if found else None
    return None if not name or name.startswith("utf") or name in _LOOSE_NAMES else name


def _unmarked_utf16(sample: bytes) -> str | None:
    """Spaces, digits and line ends have a zero byte in UTF-16, always on the same side."""
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) < max(2, len(sample) // 40, 4 * min(even, odd)):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"
