"""Decodes files. This is the one place where bytes become text."""

import codecs
import re
from typing import NamedTuple

from catalog.errors import BadFile
from catalog.formats import code_pages

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY_SIGNATURES = (
    (b"%PDF-", "a PDF"),
    (b"PK\x03\x04", "a ZIP archive, workbook or word-processor file"),
    (b"\xd0\xcf\x11\xe0", "an Excel or Word file"),
    (b"\x1f\x8b", "compressed with gzip"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
)
_SAMPLE_BYTES = 65_536
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_UNRELIABLE_ENCODINGS = {"iso-8859-1", "latin1", "us-ascii"}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")


class DecodedText(NamedTuple):
    text: str  # Lines end in "\n" alone.
    encoding: str  # For the import's summary.


def decode(data: bytes, encoding: str | None = None) -> DecodedText:
    """Decode a file by the given encoding, or else by the one that is detected.

    Detection tries a byte-order mark, then UTF-16, UTF-8 and the code pages.
    """
    for signature, kind in _BINARY_SIGNATURES:
        if data.startswith(signature):
            raise BadFile(f"The file is {kind}, not text. Unpack it, or save it as text.")
    name = encoding or _detect_encoding(data)
    try:
        text = data.decode(name)
    except LookupError:
        raise BadFile(f"There is no encoding “{name}”.") from None
    except UnicodeError as error:
        before = data[: getattr(error, "start", 0)].decode("latin-1")
        raise BadFile(
            f"This is not valid {name} text. Name the file's encoding, or save it as UTF-8.",
            _count_lines(before),
        ) from None
    # DOS programs end a file with Ctrl-Z, and some pad it with zeros.
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if _is_binary(text):
        raise BadFile("The file is not text: it holds binary data.")
    if "\x00" in text:
        line = _count_lines(text[: text.index("\x00")])
        raise BadFile("There is a zero byte here: the file is damaged, or is not text.", line)
    return DecodedText(_normalize_newlines(text), name)


def describe_encoding(decoded: DecodedText) -> str:
    """Return the detected encoding for a summary, with a word to check it by if it is in doubt."""
    name = decoded.encoding
    if name.startswith("utf"):
        return name
    word = code_pages.find_doubtful_word(decoded.text, name)
    if not word:
        return name
    return f"{name} (if “{word[:30]}” is garbled, name the file's encoding)"


def _count_lines(text: str) -> int:
    return _normalize_newlines(text).count("\n") + 1


def _normalize_newlines(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _is_binary(text: str) -> bool:
    sample = text[:_SAMPLE_BYTES]
    return len(_CONTROL.findall(sample)) > max(2, len(sample) // 50)


def _detect_encoding(data: bytes) -> str:
    for mark, name in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return name
    utf16 = _detect_unmarked_utf16(data.rstrip(b"\x00")[:_SAMPLE_BYTES])
    if utf16:
        return utf16
    if _is_binary(data[:_SAMPLE_BYTES].rstrip(b"\x00").decode("latin-1")):
        raise BadFile("The file is not text: it holds binary data.")
    text = data.decode("utf-8", "replace")
    invalid_count = text.count("\ufffd") - data.count("\ufffd".encode())
    non_ascii_count = len(text) - len(text.encode("ascii", "ignore"))
    valid_count = non_ascii_count - invalid_count
    # UTF-8 with a few bad bytes is refused by line: a code page would garble all the rest.
    if valid_count >= invalid_count:
        return "utf-8"
    return _read_xml_encoding(data) or code_pages.guess_code_page(data)


def _read_xml_encoding(data: bytes) -> str | None:
    """Return the code page that an XML declaration names, if it can be believed."""
    declaration = _XML_DECLARATION.match(data)
    if not declaration:
        return None
    name = declaration[1].decode().lower()
    # Files that say Latin-1 are mostly in Windows-1252.
    if name.startswith("utf") or name in _UNRELIABLE_ENCODINGS:
        return None
    return name


def _detect_unmarked_utf16(sample: bytes) -> str | None:
    """Return the kind of UTF-16 that a file without a byte-order mark is in, if any."""
    # Spaces, digits and line ends have a zero byte in UTF-16, always on the same side.
    even_zeros = sample[::2].count(0)
    odd_zeros = sample[1::2].count(0)
    zeros_needed = max(2, len(sample) // 40, 4 * min(even_zeros, odd_zeros))
    if max(even_zeros, odd_zeros) < zeros_needed:
        return None
    return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
