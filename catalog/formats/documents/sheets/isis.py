"""Reads CDS/ISIS exports, and any ISO 2709 file that is not MARC, as a table of their tags."""

import re
from collections.abc import Iterable, Iterator

from catalog.errors import BadFile
from catalog.formats.documents.record import RecordNumber
from catalog.formats.documents.sheets.tagged_dumps import Entry, build_tag_table
from catalog.formats.source import Source
from catalog.formats.tables import Table
from catalog.formats.text import decode

_HEAD = re.compile(rb"([0-9]{5})[ -~]{19}((?:[0-9]{12})+)[#\x1e]")
_PADDING = b"\xef\xbb\xbf \t\r\n\x00\x1a"
_SEPARATORS_AS_SPACES = bytes.maketrans(b"\x1d\x1e\x1f", b"   ")
_TITLE_OF_MARC = re.compile(rb"\A(?:.{12})*?(?:245|200)")
_TEXT_FIELD = re.compile(r"!v0*(\d+)!(.*)")
_SUBFIELD = re.compile(r"[\^\x1f](\w)")
_DESCRIPTOR = re.compile(r"<([^<>]+)>")
_RECORDS_LOOKED_AT = 20


def recognises(source: Source) -> bool:
    """Return whether the file is ISO 2709 without MARC's subfields or its tags for a title."""
    data = source.data.lstrip(_PADDING)
    if data.startswith(b"!ID "):
        return True
    head = _HEAD.match(_join_lines(data[:50_000]))
    if not head:
        return False
    if b"\x1f" not in data:
        return True
    if data[6:7] in b"zwuvxy":  # Authorities and holdings have no title.
        return False
    heads = [_HEAD.match(raw.lstrip(_PADDING)) for raw in data.split(b"\x1d", _RECORDS_LOOKED_AT)]
    directories = [head[2] for head in heads if head]
    return not any(map(_TITLE_OF_MARC.match, directories))


def read(source: Source) -> Table:
    data = source.data.lstrip(_PADDING)
    if data.startswith(b"!ID "):
        return build_tag_table(_read_text_records(source.lines))
    data = _join_lines(data)
    if not _HEAD.match(data):
        raise BadFile("There is no CDS/ISIS or ISO 2709 record here.")
    source.decoded = decode(data.translate(_SEPARATORS_AS_SPACES), source.encoding)
    return build_tag_table(_read_iso_records(data, source.decoded.encoding))


def spell_tags_as(tags: list[str], chosen: Iterable[str]) -> list[str]:
    """Return the tags as a person has written them, to whom 24 may be "024" or "v24"."""
    spellings = {heading.lower().lstrip("v0"): heading for heading in chosen}
    return [spellings.get(tag, tag) for tag in tags]


def _join_lines(data: bytes) -> bytes:
    """Undo the line end that ISIS puts after every 80 bytes."""
    return data.replace(b"\r", b"").replace(b"\n", b"")


def _read_iso_records(data: bytes, encoding: str) -> Iterator[Entry]:
    data = data.rstrip(_PADDING)
    position = 0
    number = 0
    while position < len(data):
        number += 1
        head = _HEAD.match(data, position)
        fields = _cut_fields(data, head) if head else None
        if head and fields:
            pairs = []
            for tag, content in fields:
                pairs += _split_field(tag, content.decode(encoding, "replace"))
            yield RecordNumber(number), pairs, ""
            position = head.end() + sum(len(content) + 1 for _, content in fields) + 1
        else:
            yield RecordNumber(number), [], "The record is damaged or cut short."
            following = _HEAD.search(data, head.end() if head else position + 1)
            position = following.start() if following else len(data)


def _cut_fields(data: bytes, head: re.Match[bytes]) -> list[tuple[str, bytes]] | None:
    """Return each tag and its content, or None if the directory does not fit the record."""
    directory = re.findall(r"(...)(....)(.....)", head[2].decode())
    directory.sort(key=lambda entry: entry[2])
    separator = head[0][-1:]
    fields = []
    start = head.end()
    for tag, length, _ in directory:
        end = start + int(length) - 1
        if separator != b"#" or data[end : end + 1] != separator:
            end = data.find(separator, start)  # Re-encoding spoils the lengths.
        if end < start:
            return None
        fields.append((str(int(tag)), data[start:end]))
        start = end + 1
    if data[start : start + 1] not in (b"#", b"\x1d"):
        return None
    return fields


def _read_text_records(lines: list[str]) -> Iterator[Entry]:
    """Yield the records of the text form, in which "!ID 1" is followed by "!v024!Title"."""
    records: list[tuple[int, list[tuple[str, str]]]] = []
    for number, line in enumerate(lines, 1):
        if line.lstrip().startswith("!ID "):
            records.append((number, []))
        elif match := _TEXT_FIELD.fullmatch(line):
            records[-1][1].append((match[1], match[2]))
        elif line.strip() and records[-1][1]:
            tag, text = records[-1][1].pop()
            records[-1][1].append((tag, f"{text} {line}"))
    for number, fields in records:
        pairs = []
        for tag, text in fields:
            pairs += _split_field(tag, text)
        yield number, pairs, ""


def _split_field(tag: str, text: str) -> list[tuple[str, str]]:
    """Return the field as a whole under its tag, and each subfield under a tag such as "26^a"."""
    if text.rstrip(" .").endswith(">") and (descriptors := _DESCRIPTOR.findall(text)):
        pairs = [(tag, descriptor) for descriptor in descriptors]
        return [*pairs, (f"{tag} outside brackets", _DESCRIPTOR.sub("", text).strip(" .,;"))]
    # Other brackets say how words file: "<The> fig", "<100=hundred> years".
    text = re.sub(r"<([^<>= ][^<>=]*)(?:=[^<>]*)?>", r"\1", text)
    first, *parts = _SUBFIELD.split(text)
    if "\x1f" in text:
        first = ""  # Indicators.
    texts = [part.strip() for part in (first, *parts[1::2])]
    pairs = [(tag, ", ".join(filter(None, texts)))]
    for code, part in zip(parts[::2], parts[1::2], strict=True):
        pairs.append((f"{tag}^{code.lower()}", part))
    return pairs
