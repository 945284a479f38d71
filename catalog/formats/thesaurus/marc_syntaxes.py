"""Reads the fields of MARC records: from ISO 2709, MARCXML or MarcEdit's text (.mrk)."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog.errors import BadFile
from catalog.formats.documents.bibliographic import xml_records
from catalog.formats.documents.record import RecordNumber
from catalog.formats.thesaurus.source import Source

_BINARY = re.compile(rb"\s*[0-9]{5}[ -~]{19}([0-9A-Za-z]{3}[0-9]{9})+\x1e")
_TEXT_LINE = re.compile(r"=(?P<tag>\w{3}) {1,2}(?P<content>.*)")
_MNEMONICS = {"{dollar}": "$", "{bsol}": "\\", "{lcub}": "{", "{rcub}": "}"}


class Field(NamedTuple):
    tag: str  # The leader's is LDR.
    subfields: list[tuple[str, str]]  # A control field has one, with no code.

    def get(self, code: str = "") -> str:
        """Return the first subfield with this code, or ""."""
        return next((text for own_code, text in self.subfields if own_code == code), "")


class MarcRecord(NamedTuple):
    line: int
    fields: list[Field]

    def get(self, tag: str, code: str = "") -> str:
        """Return a subfield of the first field with this tag, or ""."""
        return next((field.get(code) for field in self.fields if field.tag == tag), "")


def is_marc(source: Source) -> bool:
    return is_binary(source) or _is_text(source) or _is_xml(source)


def is_binary(source: Source) -> bool:
    return bool(_BINARY.match(source.data))


def iter_records(source: Source) -> Iterator[MarcRecord]:
    if is_binary(source):
        return _iter_binary_records(source)
    if _is_xml(source):
        return _iter_xml_records(source)
    return _iter_text_records(source)


def _is_text(source: Source) -> bool:
    opening = source.opening[:2]
    return len(opening) == 2 and all(map(_TEXT_LINE.fullmatch, opening))


def _is_xml(source: Source) -> bool:
    return xml_records.has_element(source.text, "controlfield|datafield")


def _iter_binary_records(source: Source) -> Iterator[MarcRecord]:
    from pymarc import MARCReader  # Slow to load, for its tables.

    # The leader is often wrong, and MARC-8 hardly ever passes for UTF-8.
    data = source.data.strip(b" \r\n")
    is_utf8 = b"\x1b" not in data and data.decode("utf-8", "ignore").encode() == data
    reader = MARCReader(
        re.sub(rb"\x1d\s+", b"\x1d", data), force_utf8=is_utf8, hide_utf8_warnings=True
    )
    for number, record in enumerate(reader, 1):
        if record is None:
            raise BadFile("The record is damaged or cut short.", RecordNumber(number))
        fields = [Field("LDR", [("", str(record.leader))])]
        for field in record.fields:
            if field.is_control_field():
                fields.append(Field(field.tag, [("", field.data or "")]))
            else:
                fields.append(Field(field.tag, [(code, text) for code, text in field.subfields]))
        yield MarcRecord(RecordNumber(number), fields)


def _iter_xml_records(source: Source) -> Iterator[MarcRecord]:
    for line, record in xml_records.iter_elements(source.text, {"record"}):
        fields = []
        for element in record:
            if element.tag in ("leader", "controlfield"):
                fields.append(Field(element.get("tag", "LDR"), [("", element.text or "")]))
            elif element.tag == "datafield":
                subfields = [(part.get("code", ""), "".join(part.itertext())) for part in element]
                fields.append(Field(element.get("tag", ""), subfields))
        if fields:  # OAI-PMH and SRU have records of their own, around those of MARC.
            yield MarcRecord(line, fields)


def _iter_text_records(source: Source) -> Iterator[MarcRecord]:
    record = None
    for line, raw in enumerate(source.lines, 1):
        is_blank = not raw.strip()
        if record and (is_blank or raw.startswith("=LDR")):
            yield record
            record = None
        if is_blank:
            continue
        match = _TEXT_LINE.fullmatch(raw)
        if not match:
            raise BadFile(f"“{raw[:80]}” is not a MARC field, as in =150  \\\\$aChalk.", line)
        record = record or MarcRecord(line, [])
        record.fields.append(_parse_text_field(match["tag"], match["content"]))
    if record:
        yield record


def _parse_text_field(tag: str, content: str) -> Field:
    if tag == "LDR" or tag.startswith("00"):
        return Field(tag, [("", content.replace("\\", " "))])
    subfields = []
    for part in content.split("$")[1:]:
        for mnemonic, character in _MNEMONICS.items():
            part = part.replace(mnemonic, character)
        subfields.append((part[:1], part[1:]))
    return Field(tag, subfields)
