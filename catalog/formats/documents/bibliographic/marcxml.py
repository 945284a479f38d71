"""MARCXML: alone, or inside the reply of an OAI-PMH or SRU service."""

import re
from collections.abc import Callable, Iterable, Iterator
from html import escape
from xml.etree.ElementTree import Element

from catalog.errors import BadFile
from catalog.formats.documents.bibliographic import document_types, own_notes, xml_records
from catalog.formats.documents.bibliographic.marc_fields import EXTRAS, MarcField, read_record
from catalog.formats.documents.record import DocumentRecord, Entry
from catalog.formats.source import Source

_NAMESPACE = "http://www.loc.gov/MARC21/slim"
_ENVELOPE = {"header", "metadata", "recordData"}
_ARTICLE = re.compile(r"(The|An?) ")


def recognises(source: Source) -> bool:
    return xml_records.has_element(source.text, "collection|leader|controlfield|datafield")


def read(source: Source) -> Iterator[Entry]:
    is_empty = True
    for line, element in xml_records.iter_elements(source.text, {"record"}):
        if not any(child.tag in _ENVELOPE for child in element):
            is_empty = False
            yield read_record(element.findtext("leader", ""), list(_read_fields(element)), line)
    if is_empty:
        raise BadFile("There is no MARC 21 record here.")


def _read_fields(record: Element) -> Iterator[MarcField]:
    for field in record:
        tag = field.get("tag", "")
        if field.tag == "controlfield":
            yield MarcField(tag, "", [("", field.text or "")])
        elif field.tag == "datafield" and len(field):
            indicators = "".join(field.get(name) or " " for name in ("ind1", "ind2"))
            subfields = [(part.get("code", ""), "".join(part.itertext())) for part in field]
            yield MarcField(tag, indicators, subfields)


def write(records: Iterable[DocumentRecord], warn: Callable[[str], None]) -> Iterator[str]:
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="{_NAMESPACE}">\n'
    for record in own_notes.warning_of_losses(records, EXTRAS, warn):
        level = (
            "m"
            if not record.journal
            else "b"
            if document_types.get_document_type(record) == document_types.ARTICLE
            else "a"
        )
        # Unicode, abbreviated level, with ISBD punctuation left out.
        lines = ["<record>", f"  <leader>00000na{level} a22000003c 4500</leader>"]
        for field in sorted(_fields(record), key=lambda field: field.tag):
            lines += _as_xml(field)
        yield xml_records.FORBIDDEN_CHARACTERS.sub("", "\n".join([*lines, "</record>\n"]))
    yield "</collection>\n"


def _as_xml(field: MarcField) -> list[str]:
    given = [(code, escape(text, quote=False)) for code, text in field.subfields if text]
    if not field.indicators:
        return [f'  <controlfield tag="{field.tag}">{text}</controlfield>' for _, text in given]
    first, second = field.indicators[0], field.indicators[1]
    lines = [
        f'  <datafield tag="{field.tag}" ind1="{first}" ind2="{second}">',
        *(f'    <subfield code="{code}">{text}</subfield>' for code, text in given),
        "  </datafield>",
    ]
    return lines if given else []


def _fields(record: DocumentRecord) -> Iterator[MarcField]:
    for tag, text in (("001", record.accession), ("003", own_notes.SOURCE), ("008", _008(record))):
        yield MarcField(tag, "", [("", text)])
    for source, number in (("doi", record.doi), ("pmid", record.pmid)):
        if number:
            yield MarcField("024", "7 ", [("a", number), ("2", source)])
    for position, name in enumerate(record.authors):
        yield MarcField("700" if position else "100", "1 " if "," in name else "0 ", [("a", name)])
    unfiled = article.end() if (article := _ARTICLE.match(record.title)) else 0
    yield MarcField("245", f"{int(bool(record.authors))}{unfiled}", [("a", record.title)])
    imprint = []
    for label, text in own_notes.extras_of(record, EXTRAS):
        tag, code = EXTRAS[label]
        if tag == "264":
            imprint.append((code, text))
        else:
            yield MarcField(tag, "0 " if tag == "490" else "  ", [(code, text)])
    yield MarcField("264", " 1", [*imprint, ("c", str(record.year or ""))])
    yield from (MarcField("520", "3 ", [("a", part)]) for part in record.abstract.split("\n"))
    yield from (MarcField("590", "  ", [("a", note)]) for note in own_notes.notes_of(record))
    for label, role, major in dict.fromkeys((t.term, t.role, t.major) for t in record.terms):
        yield MarcField("650", "14" if major else " 4", [("a", label), ("x", role)])
    parts = (("Vol.", record.volume), ("no.", record.issue), ("p.", record.pages))
    place = ", ".join(f"{lead} {text}" for lead, text in parts if text)
    yield MarcField("773", "0 ", [("t", record.journal), ("g", place)])
    yield MarcField("856", "40", [("u", record.url)])


def _008(record: DocumentRecord) -> str:
    """The date entered and the date of publication. A bar says that nothing is coded."""
    entered = f"{record.accessioned:%y%m%d}" if record.accessioned else "000101"
    dates = "nuuuuuuuu"
    if record.year:
        dates = (
            f"e{record.year:04}{record.month:02}  " if record.month else f"s{record.year:04}    "
        )
    return f"{entered}{dates}xx {'|' * 17}und d"
