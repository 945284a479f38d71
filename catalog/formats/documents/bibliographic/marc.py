"""MARC 21 as library systems exchange it (ISO 2709), in MARC-8 or UTF-8."""

import re
from collections.abc import Iterator

from catalog.errors import BadFile
from catalog.formats.documents.bibliographic import marcxml
from catalog.formats.documents.bibliographic.marc_fields import MarcField, read_record
from catalog.formats.documents.record import DocumentRecord, Entry, RecordNumber
from catalog.formats.source import Source

_END_OF_RECORD, _END_OF_FIELD, _SUBFIELD = b"\x1d", b"\x1e", b"\x1f"
_PADDING = b"\xef\xbb\xbf \t\r\n\x00\x1a"
_LEADER_LENGTH = 24
_HEAD = re.compile(rb"[0-9]{5}[ -~]{19}((?:[0-9A-Za-z]{3}[0-9]{9})+)\x1e")
_UNKNOWN_ESCAPE = re.compile(rb"\x1b(?![gbps]|[(,)\-$]{1,2}!?[1234BENQS])")
_NOT_IN_ANSEL = re.compile(rb"[\x80-\x87\x8a-\x8c\x8f-\xa0\xaf\xbb\xbe\xbf\xc9-\xdf\xfc\xfd\xff]")
_CHARACTER_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{4,5});")


def recognises(source: Source) -> bool:
    opening = source.data.split(_END_OF_RECORD, 2)
    return any(_HEAD.match(raw.lstrip(_PADDING)) for raw in opening)


def read(source: Source) -> Iterator[Entry]:
    """The terminators divide the file, since editing and re-encoding leave its lengths wrong."""
    if not recognises(source):
        if not marcxml.recognises(source):
            raise BadFile("There is no MARC 21 record here.")
        yield from marcxml.read(source)
        return
    *whole, last = (raw.lstrip(_PADDING) for raw in source.data.split(_END_OF_RECORD))
    for number, raw in enumerate(filter(None, whole), 1):
        try:
            yield _record(raw, source.encoding, RecordNumber(number))
        except BadFile as fault:
            yield BadFile(fault.reason, RecordNumber(number))
    if last:
        yield BadFile("The record has no end: the file is cut short.", RecordNumber(len(whole) + 1))


def _record(raw: bytes, encoding: str | None, number: int) -> Entry:
    if not (head := _HEAD.match(raw)):
        raise BadFile("The record's leader or directory is damaged.")
    directory = re.findall(r"(...)....(.....)", head[1].decode())
    contents = raw[head.end() :].removesuffix(_END_OF_FIELD).split(_END_OF_FIELD)
    if len(contents) != len(directory):
        raise BadFile(
            f"The directory lists {len(directory)} fields, but there are {len(contents)}."
        )
    leader = raw[:_LEADER_LENGTH].decode()
    encoding = encoding or _encoding_of(raw, leader)
    is_marc8 = encoding.lower().replace("-", "") == "marc8"
    fields = []
    for (tag, _), content in zip(sorted(directory, key=lambda e: e[1]), contents, strict=True):
        first, *parts = (
            _from_marc8(part) if is_marc8 else _decoded(part, encoding)
            for part in content.split(_SUBFIELD)
        )
        subfields = [(part[0], part[1:]) for part in parts if part]
        fields.append(
            MarcField(tag, first, subfields) if parts else MarcField(tag, "", [("", first)])
        )
    record = read_record(leader, fields, number)
    is_damaged = _UNKNOWN_ESCAPE.search(raw) or (b"\x1b" not in raw and _NOT_IN_ANSEL.search(raw))
    if is_marc8 and is_damaged and isinstance(record, DocumentRecord):
        record.warnings.append("Some characters are not MARC-8, and are left out: check the text.")
    return record


def _encoding_of(raw: bytes, leader: str) -> str:
    """The leader is often wrong, and MARC-8 accents hardly ever pass for UTF-8."""
    if raw.isascii():
        return "marc-8" if b"\x1b" in raw or leader[9] != "a" else "utf-8"
    is_utf8 = raw.decode("utf-8", "ignore").encode() == raw
    return "utf-8" if is_utf8 or leader[9] == "a" else "marc-8"


def _decoded(part: bytes, encoding: str) -> str:
    try:
        return part.decode(encoding)
    except LookupError:
        raise BadFile(f"There is no encoding “{encoding}”.") from None
    except UnicodeError:
        raise BadFile(f"This is not valid {encoding}. Name the encoding, such as marc-8.") from None


def _from_marc8(part: bytes) -> str:
    if part.isascii() and b"\x1b" not in part:
        text = part.decode()
    else:
        from pymarc import marc8_to_unicode  # Slow to load, for its tables.

        try:
            text = marc8_to_unicode(part, hide_utf8_warnings=True)
        except UnicodeError:
            raise BadFile("This is not valid MARC-8. Name the file's encoding.") from None
    # How a character that MARC-8 lacks is written in it.
    return _CHARACTER_REFERENCE.sub(lambda found: chr(int(found[1], 16)), text)
