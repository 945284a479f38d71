"""Reads MARC 21 and UNIMARC as library systems exchange them (ISO 2709)."""

import re
from collections.abc import Iterator
from contextlib import suppress

from catalog.errors import BadFile
from catalog.formats import code_pages
from catalog.formats.documents.bibliographic import marc_text, marcxml, unimarc
from catalog.formats.documents.bibliographic.marc_fields import MarcField, read_record
from catalog.formats.documents.record import DocumentRecord, RecordNumber, RecordOrError
from catalog.formats.source import Source

_END_OF_RECORD = b"\x1d"
_END_OF_FIELD = b"\x1e"
_SUBFIELD = b"\x1f"
_PADDING = b"\xef\xbb\xbf \t\r\n\x00\x1a"
_LEADER_LENGTH = 24
_HEAD = re.compile(rb"[0-9]{5}[ -~]{19}((?:[0-9A-Za-z]{3}[0-9]{9})+)\x1e")
_UNKNOWN_ESCAPE = re.compile(rb"\x1b(?![gbps]|[(,)\-$]{1,2}!?[1234BENQS])")
_NOT_IN_ANSEL = re.compile(rb"[\x80-\x87\x8a-\x8c\x8f-\xa0\xaf\xbb\xbe\xbf\xc9-\xdf\xfc\xfd\xff]")
_CHARACTER_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{4,5});")


def recognises(source: Source) -> bool:
    opening = source.data.split(_END_OF_RECORD, 2)
    return any(_HEAD.match(raw.lstrip(_PADDING)) for raw in opening)


def recognises_unimarc(source: Source) -> bool:
    head = _HEAD.match(source.data.lstrip(_PADDING))
    return bool(head and unimarc.is_unimarc(re.findall(r"(...).{9}", head[1].decode())))


def read(source: Source) -> Iterator[RecordOrError]:
    """Yield the records, split at their terminators: editing and re-encoding spoil the lengths."""
    if not recognises(source):
        if marc_text.recognises(source):
            yield from marc_text.read(source)
            return
        if not marcxml.recognises(source):
            raise BadFile("There is no MARC 21 record here.")
        yield from marcxml.read(source)
        return
    *complete, remainder = (raw.lstrip(_PADDING) for raw in source.data.split(_END_OF_RECORD))
    encoding = source.encoding
    if not encoding and recognises_unimarc(source):
        encoding = _detect_unimarc_encoding(source.data)
        if encoding != "utf-8":
            source.warnings.append(
                f"It is read as {encoding}. If accents are garbled, name its encoding."
            )
    for number, raw in enumerate(filter(None, complete), 1):
        try:
            yield _unpack_record(raw, encoding, RecordNumber(number))
        except BadFile as fault:
            yield BadFile(fault.reason, RecordNumber(number))
    if remainder:
        yield BadFile(
            "The record has no end: the file is cut short.", RecordNumber(len(complete) + 1)
        )


def _unpack_record(raw: bytes, encoding: str | None, number: int) -> RecordOrError:
    head = _HEAD.match(raw)
    if not head:
        raise BadFile("The record's leader or directory is damaged.")
    directory = re.findall(r"(...)....(.....)", head[1].decode())  # Each field's tag and offset.
    directory.sort(key=lambda tag_and_offset: tag_and_offset[1])
    contents = raw[head.end() :].removesuffix(_END_OF_FIELD).split(_END_OF_FIELD)
    if len(contents) != len(directory):
        raise BadFile(
            f"The directory lists {len(directory)} fields, but there are {len(contents)}."
        )
    leader = raw[:_LEADER_LENGTH].decode()
    encoding = encoding or _detect_encoding(raw, leader)
    fields = []
    for (tag, _), content in zip(directory, contents, strict=True):
        fields.append(_unpack_field(tag, content, encoding))
    record = read_record(leader, fields, number)
    if isinstance(record, DocumentRecord) and _is_marc8(encoding) and _has_bad_marc8(raw):
        record.warnings.append("Some characters are not MARC-8, and are left out: check the text.")
    return record


def _unpack_field(tag: str, content: bytes, encoding: str) -> MarcField:
    first, *parts = [_decode(part, encoding) for part in content.split(_SUBFIELD)]
    if not parts:  # A control field.
        return MarcField(tag, "", [("", first)])
    subfields = [(part[0], part[1:]) for part in parts if part]
    return MarcField(tag, first, subfields)


def _detect_encoding(raw: bytes, leader: str) -> str:
    """Return the encoding. The leader is often wrong, and MARC-8 hardly ever passes for UTF-8."""
    claims_unicode = leader[9] == "a"
    if raw.isascii():
        is_utf8 = claims_unicode and b"\x1b" not in raw
    else:
        is_utf8 = claims_unicode or raw.decode("utf-8", "ignore").encode() == raw
    return "utf-8" if is_utf8 else "marc-8"


def _detect_unimarc_encoding(data: bytes) -> str:
    """Return the encoding. What field 100 says of it is too often wrong."""
    text = data.decode("utf-8", "replace")
    if text.count("\ufffd") * 2 <= len(text) - len(text.encode("ascii", "ignore")):
        return "utf-8"
    if unimarc.is_iso5426(data):
        return "iso5426"
    return code_pages.guess_code_page(data)


def _undo_double_encoding(text: str) -> str:
    """Return "ü" for "Ã¼": some systems encode UTF-8 a second time when they export."""
    with suppress(UnicodeError):
        return text.encode("latin-1").decode("utf-8")
    return text


def _is_marc8(encoding: str) -> bool:
    return encoding.lower().replace("-", "") == "marc8"


def _has_bad_marc8(raw: bytes) -> bool:
    if b"\x1b" in raw:
        return bool(_UNKNOWN_ESCAPE.search(raw))
    return bool(_NOT_IN_ANSEL.search(raw))


def _decode(part: bytes, encoding: str) -> str:
    if _is_marc8(encoding):
        return _decode_marc8(part)
    if encoding.lower().replace("-", "") == "iso5426":
        return unimarc.decode_iso5426(part)
    try:
        return _undo_double_encoding(part.decode(encoding))
    except LookupError:
        raise BadFile(f"There is no encoding “{encoding}”.") from None
    except UnicodeError:
        raise BadFile(f"This is not valid {encoding}. Name the encoding, such as marc-8.") from None


def _decode_marc8(part: bytes) -> str:
    if part.isascii() and b"\x1b" not in part:
        text = part.decode()
    else:
        from pymarc import marc8_to_unicode  # Slow to load, for its tables.

        try:
            text = marc8_to_unicode(part, hide_utf8_warnings=True)
        except UnicodeError:
            raise BadFile("This is not valid MARC-8. Name the file's encoding.") from None
    # How a character that MARC-8 lacks is written in it.
    return _CHARACTER_REFERENCE.sub(lambda match: chr(int(match[1], 16)), text)
