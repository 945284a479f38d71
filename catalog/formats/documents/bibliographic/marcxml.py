"""Reads and writes MARCXML. It may stand inside the reply of an OAI-PMH or SRU service."""

import re
from collections.abc import Callable, Iterable, Iterator
from html import escape
from xml.etree.ElementTree import Element

from catalog import names
from catalog.errors import BadFile
from catalog.formats.documents.bibliographic import document_types, own_notes, xml_records
from catalog.formats.documents.bibliographic.marc_fields import EXTRAS, MarcField, read_record
from catalog.formats.documents.record import DocumentRecord, RecordOrError
from catalog.formats.source import Source

_NAMESPACE = "http://www.loc.gov/MARC21/slim"
_ENVELOPE = {"header", "metadata", "recordData"}
# MARC's codes for the languages that databases most often name in words or by two letters.
_LANGUAGE_CODES = {
    **{"english": "eng", "french": "fre", "german": "ger", "spanish": "spa", "italian": "ita"},
    **{"portuguese": "por", "russian": "rus", "chinese": "chi", "japanese": "jpn", "dutch": "dut"},
    **{"en": "eng", "fr": "fre", "de": "ger", "es": "spa", "it": "ita", "pt": "por", "ru": "rus"},
    **{"zh": "chi", "ja": "jpn", "nl": "dut"},
}
_ARTICLE = re.compile(r"(The|An?) ")


def recognises(source: Source) -> bool:
    if xml_records.has_element(source.text, "leader|controlfield|datafield"):
        return True
    return xml_records.has_element(source.text, "collection") and _NAMESPACE in source.text[:20_000]


def read(source: Source) -> Iterator[RecordOrError]:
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
    for record in own_notes.warn_of_lost_extras(records, EXTRAS, warn):
        lines = ["<record>", f"  <leader>{_make_leader(record)}</leader>"]
        for field in sorted(_make_fields(record), key=lambda field: field.tag):
            lines += _write_field(field)
        lines.append("</record>\n")
        yield xml_records.FORBIDDEN_CHARACTERS.sub("", "\n".join(lines))
    yield "</collection>\n"


def _make_leader(record: DocumentRecord) -> str:
    if not record.journal:
        level = "m"  # A monograph.
    elif document_types.get_document_type(record) == document_types.ARTICLE:
        level = "b"  # Part of a serial.
    else:
        level = "a"  # Part of a monograph.
    # Unicode, abbreviated level, with ISBD punctuation left out.
    return f"00000na{level} a22000003c 4500"


def _write_field(field: MarcField) -> list[str]:
    """Return the field's lines of XML, or none if it is empty."""
    subfields = [(code, escape(text, quote=False)) for code, text in field.subfields if text]
    if not subfields:
        return []
    if not field.indicators:
        _, text = subfields[0]
        return [f'  <controlfield tag="{field.tag}">{text}</controlfield>']
    indicators = f'ind1="{field.indicators[0]}" ind2="{field.indicators[1]}"'
    lines = [f'  <datafield tag="{field.tag}" {indicators}>']
    for code, text in subfields:
        lines.append(f'    <subfield code="{code}">{text}</subfield>')
    lines.append("  </datafield>")
    return lines


def _make_fields(record: DocumentRecord) -> Iterator[MarcField]:
    yield MarcField("001", "", [("", record.accession)])
    yield MarcField("003", "", [("", own_notes.SOURCE)])
    yield MarcField("008", "", [("", _make_fixed_data(record))])
    for source, number in (("doi", record.doi), ("pmid", record.pmid)):
        if number:
            yield MarcField("024", "7 ", [("a", number), ("2", source)])
    for position, name in enumerate(map(names.invert_name, record.authors)):
        tag = "700" if position else "100"
        indicators = "1 " if names.is_inverted(name) else "0 "
        yield MarcField(tag, indicators, [("a", name)])
    yield _make_title_field(record)
    yield from _make_extra_fields(record)
    yield from _make_publication_fields(record)
    for paragraph in record.abstract.split("\n"):
        yield MarcField("520", "3 ", [("a", paragraph)])
    for note in own_notes.write_notes(record):
        yield MarcField("590", "  ", [("a", note)])
    subjects = [(term.term, term.role, term.major) for term in record.terms]
    for label, role, is_major in dict.fromkeys(subjects):
        yield MarcField("650", "14" if is_major else " 4", [("a", label), ("x", role)])
    parts = (("Vol.", record.volume), ("no.", record.issue), ("p.", record.pages))
    location = ", ".join(f"{caption} {text}" for caption, text in parts if text)
    yield MarcField(
        "773", "0 ", [("t", record.journal), ("p", record.journal_abbreviation), ("g", location)]
    )
    yield MarcField("856", "40", [("u", record.url)])


def _make_title_field(record: DocumentRecord) -> MarcField:
    added_entry = "1" if record.authors else "0"
    article = _ARTICLE.match(record.title)
    nonfiling_characters = article.end() if article else 0
    return MarcField("245", f"{added_entry}{nonfiling_characters}", [("a", record.title)])


def _make_extra_fields(record: DocumentRecord) -> Iterator[MarcField]:
    """Yield the series, notes and standard numbers, and one field for the imprint."""
    imprint = []
    for label, text in own_notes.list_values(record, EXTRAS):
        tag, code = EXTRAS[label]
        if tag == "264":
            imprint.append((code, text))
        elif tag == "490":
            yield MarcField(tag, "0 ", [(code, text)])
        else:
            yield MarcField(tag, "  ", [(code, text)])
    imprint.append(("c", str(record.year or "")))
    yield MarcField("264", " 1", imprint)


def _make_publication_fields(record: DocumentRecord) -> Iterator[MarcField]:
    is_patent = document_types.get_document_type(record) == document_types.PATENT
    yield MarcField("013" if is_patent else "088", "  ", [("a", record.report_number)])
    yield MarcField("041", "  ", [("a", code) for code in _list_language_codes(record)])
    yield MarcField("546", "  ", [("a", record.language)])
    for keyword in record.keywords:
        yield MarcField("653", "  ", [("a", keyword)])
    for label in record.other_types:
        yield MarcField("655", " 4", [("a", label)])
    for name in map(names.invert_name, record.editors):
        indicators = "1 " if names.is_inverted(name) else "0 "
        yield MarcField("700", indicators, [("a", name), ("e", "editor")])
    yield MarcField("852", "  ", [("h", record.shelfmark)])


def _list_language_codes(record: DocumentRecord) -> list[str]:
    codes = []
    for language in record.language.lower().split("; "):
        code = _LANGUAGE_CODES.get(re.split("[-_]", language)[0], language)
        if re.fullmatch("[a-z]{3}", code):
            codes.append(code)
    return codes


def _make_fixed_data(record: DocumentRecord) -> str:
    """Return field 008: the dates of entry and publication. A bar says that nothing is coded."""
    entered = f"{record.accessioned:%y%m%d}" if record.accessioned else "000101"
    if record.year and record.month:
        published = f"e{record.year:04}{record.month:02}  "
    elif record.year:
        published = f"s{record.year:04}    "
    else:
        published = "nuuuuuuuu"
    language = next(iter(_list_language_codes(record)), "und")
    return f"{entered}{published}xx {'|' * 17}{language} d"
