"""MARC 21 authority records: a heading, with its see and see-also references and its notes."""

import re
from collections.abc import Iterator

from catalog import words
from catalog.errors import BadFile
from catalog.formats.thesaurus import marc_syntaxes
from catalog.formats.thesaurus.clusters import Cluster, Statement, assemble
from catalog.formats.thesaurus.languages import find_common_language
from catalog.formats.thesaurus.marc_syntaxes import Field, MarcRecord
from catalog.formats.thesaurus.records import Thesaurus
from catalog.formats.thesaurus.source import Source

_HEADING_TAG = re.compile(r"[1457](00|1[01]|30|4[78]|5[015]|62|8[0125])")
_SUBDIVISIONS = ("v", "x", "y", "z")
_RELATIONS = {"g": "PO", "h": "GT"}  # By the first character of $w.
_NOTES = {
    "680": "SN",
    "677": "DF",
    "678": "HN",
    "688": "HN",
    "665": "HN",
    "682": "CHANGE",
    "667": "EDITORIAL",
    "670": "NOTE",
    "360": "NOTE",
    "681": "EXAMPLE",
}
_DELETED = ("d", "o", "s", "x")  # Position 5 of the leader.
_REFERENCE_RECORDS = ("b", "c")  # Position 9 of 008.


def recognises(source: Source) -> bool:
    return marc_syntaxes.is_marc(source)


def read(source: Source) -> Thesaurus:
    clusters = []
    warnings = []
    identifiers: dict[str, str] = {}  # Of the first record with each heading.
    for record in marc_syntaxes.iter_records(source):
        heading = _find_heading(record)
        if record.get("008")[9:10] in _REFERENCE_RECORDS:
            statements = list(_read_references(record))
            if not statements:
                warnings.append(
                    f"“{heading}” is a reference that names no heading, and is left out."
                )
                continue
        else:
            statements = list(_read_statements(record))
            identifier = _make_identifier(record)
            if identifiers.setdefault(words.normalize_spelling(heading), identifier) != identifier:
                statements.append(Statement("LABEL", heading, record.line))
                heading = f"{heading} [{identifier}]"
        clusters.append(Cluster(heading, record.line, statements))
    thesaurus = assemble(clusters, source.use_means_all)
    thesaurus.warnings += warnings
    return thesaurus


def _find_heading(record: MarcRecord) -> str:
    if record.get("LDR")[6:7] not in ("z", "") or record.get("245", "a"):
        reason = "This is MARC, but no authority record. Import catalogue records as documents."
        raise BadFile(reason, record.line)
    for field in record.fields:
        if field.tag.startswith("1") and (heading := _format_heading(field)):
            return heading
    raise BadFile("The record has no heading (1XX) of MARC 21.", record.line)


def _format_heading(field: Field) -> str:
    """Return a heading as catalogues show it, "Historic sites--Pennsylvania", or else ""."""
    if not _HEADING_TAG.fullmatch(field.tag):
        return ""
    heading = ""
    for code, text in field.subfields:
        if code.isalpha() and code not in ("i", "w"):
            if heading:
                heading += "--" if code in _SUBDIVISIONS else " "
            heading += text.strip()
    return words.tidy(heading)


def _make_identifier(record: MarcRecord) -> str:
    """Return the control number, after the code of its agency where the record has one."""
    number = words.tidy(record.get("001"))
    agency = words.tidy(record.get("003"))
    return f"({agency}){number}" if agency and number else number


def _read_statements(record: MarcRecord) -> Iterator[Statement]:
    line = record.line
    if identifier := _make_identifier(record):
        yield Statement("RECORD ID", identifier, line)
    if record.get("LDR")[5:6] in _DELETED:
        yield Statement("RETIRED", "", line)
    for field in record.fields:
        if field.tag == "024" and field.get("2") == "uri" and field.get("a"):
            yield Statement("URI", field.get("a").strip(), line)
            break
    for field in record.fields:
        if statement := _read_field(field, line):
            yield statement


def _read_field(field: Field, line: int) -> Statement | None:
    if field.tag in _NOTES:
        text = words.tidy(" ".join(text for code, text in field.subfields if code.isalpha()))
        return Statement(_NOTES[field.tag], text, line) if text else None
    heading = _format_heading(field)
    if not heading or field.tag.startswith("1"):
        return None
    if field.tag.startswith("4"):
        return Statement("UF", heading, line)
    if field.tag.startswith("5"):
        return Statement(_RELATIONS.get(field.get("w")[:1], "RT"), heading, line)
    # A linking entry: the heading in another thesaurus, as in "$2 yso/swe".
    for name in (field.get("9"), field.get("2").partition("/")[2]):
        if language := find_common_language(name):
            return Statement("TRANSLATION", heading, line, language)
    return Statement("NOTE", f"Equivalent heading: {heading}", line)


def _read_references(record: MarcRecord) -> Iterator[Statement]:
    """Yield the headings that a reference record leads to."""
    for field in record.fields:
        target_code = {"260": "a", "664": "b"}.get(field.tag)
        for code, text in field.subfields:
            if code == target_code and words.tidy(text):
                yield Statement("USE", words.tidy(text).rstrip(";,"), record.line)
