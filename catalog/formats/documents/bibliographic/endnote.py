"""Reads EndNote's XML and its tagged export (.enw), as the RIS fields that they stand for."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from catalog.errors import BadFile
from catalog.formats.documents.bibliographic import document_types, ris, xml_records
from catalog.formats.documents.bibliographic.markup import to_script
from catalog.formats.documents.bibliographic.named_values import Pairs
from catalog.formats.documents.record import RecordOrError
from catalog.formats.source import Source

_RIS_TAGS_BY_ELEMENT = {
    **{"authors": "AU", "secondary-authors": "A2", "tertiary-authors": "A3"},
    **{"subsidiary-authors": "A4", "auth-address": "AD", "title": "TI", "secondary-title": "T2"},
    **{"tertiary-title": "T3", "alt-title": "J2", "short-title": "ST", "translated-title": "TT"},
    **{"full-title": "JO", "abbr-1": "JA", "abbr-2": "JA", "abbr-3": "JA", "pages": "SP"},
    **{"volume": "VL", "number": "IS", "issue": "IS", "edition": "ET", "keywords": "KW"},
    **{"year": "PY", "pub-dates": "DA", "pub-location": "CY", "publisher": "PB", "isbn": "SN"},
    **{"accession-num": "AN", "call-num": "CN", "abstract": "AB", "notes": "N1", "label": "LB"},
    **{"work-type": "M3", "related-urls": "UR", "web-urls": "UR", "pdf-urls": "L1"},
    **{"electronic-resource-num": "DO", "remote-database-name": "DB", "language": "LA"},
    **{"remote-database-provider": "DP", "rec-number": "ID", "access-date": "Y2"},
    **{"research-notes": "Research notes", "report-id": "M1"},
    **{f"custom{number}": f"C{number}" for number in range(1, 9)},
}
_RIS_TAGS_BY_SIGN = {
    **{"A": "AU", "B": "T2", "C": "CY", "D": "PY", "E": "A2", "F": "LB", "G": "LA", "I": "PB"},
    **{"J": "JF", "K": "KW", "L": "CN", "M": "AN", "N": "IS", "O": "J2", "P": "SP", "Q": "TT"},
    **{"R": "DO", "S": "T3", "T": "TI", "U": "UR", "V": "VL", "W": "DP", "X": "AB", "Y": "A3"},
    **{"Z": "N1", "1": "C1", "2": "C2", "3": "C3", "4": "C4", "7": "ET", "8": "DA", "9": "M3"},
    **{"@": "SN", "!": "ST", "+": "AD", "?": "A4", "~": "DB", ">": "L1", "[": "Y2", "0": "TY"},
    "<": "Research notes",
}
# These say where the record was stored, or repeat what another element holds.
_OF_THE_LIBRARY = {"database", "source-app", "foreign-keys", "ref-type"}
_TYPES_BY_NUMBER = {
    **{"17": "JOUR", "6": "BOOK", "5": "CHAP", "28": "EDBOOK", "10": "CONF", "47": "CPAPER"},
    **{"27": "RPRT", "32": "THES", "25": "PAT", "12": "ELEC", "58": "STAND", "34": "UNPB"},
}
_ONE_A_LINE = {"AU", "A2", "A3", "A4", "KW", "UR", "SN"}
_SCRIPT_SIGNS = {"superscript": "^", "subscript": "_"}
_TAGGED_LINE = re.compile(r"%(\S)(?:[ \t]+(.*))?")


def recognises_xml(source: Source) -> bool:
    has_element = xml_records.has_element
    return (
        has_element(source.text, "records")
        and has_element(source.text, "ref-type|rec-number|source-app|titles|contributors")
        and not has_element(source.text, "metadata|recordData")
    )


def read_xml(source: Source) -> Iterator[RecordOrError]:
    if not recognises_xml(source):
        raise BadFile("There is no EndNote record here. Export the library from EndNote as XML.")
    for line, element in xml_records.iter_elements(source.text, {"record"}):
        pairs = []
        if (kind := element.find("ref-type")) is not None:
            number = _read_text(kind)
            pairs.append(("TY", kind.get("name") or _TYPES_BY_NUMBER.get(number, "")))
        yield _read_record([*pairs, *_read_elements(element)], line)


def recognises_tagged(source: Source) -> bool:
    """Return whether the lines begin as "%T" does. A BibTeX file may open with such comments."""
    tagged = [line for line in source.opening if re.match(r"%\S ", line)]
    signs = {line[1] for line in tagged}
    opens_with_tag = any(re.match(r"%[0A-Z]( |$)", line) for line in source.opening[:3])
    has_bibtex = any(re.match(r"@\w+\s*\{", line) for line in source.opening)
    return opens_with_tag and len(signs & set("0TAD")) > 1 and not has_bibtex


def read_tagged(source: Source) -> Iterator[RecordOrError]:
    """Yield the records. Each begins with %0 or, in a file with none, after an empty line."""
    if not any(map(_TAGGED_LINE.fullmatch, source.lines)):
        raise BadFile("There is no EndNote record here: each has a line such as “%0 Book”.")
    first_line = 0
    pairs: Pairs = []
    is_after_gap = False
    for number, line in enumerate(source.lines, 1):
        line = line.replace("\ufeff", "").strip()
        if match := _TAGGED_LINE.fullmatch(line):
            tag = _RIS_TAGS_BY_SIGN.get(match[1], f"%{match[1]}")
            if pairs and _begins_record(tag, pairs, is_after_gap):
                yield _read_record(pairs, first_line)
                pairs = []
            if not pairs:
                first_line = number
            pairs.append((tag, match[2] or ""))
        elif line and pairs:
            tag, value = pairs[-1]
            pairs[-1] = (tag, f"{value}\n{line}")
        is_after_gap = not line
    yield _read_record(pairs, first_line)


def _begins_record(tag: str, pairs: Pairs, is_after_gap: bool) -> bool:
    opens_with_type = pairs[0] != ("TY", "") and pairs[0][0] == "TY"
    if opens_with_type:
        return tag == "TY"
    return is_after_gap


def _read_elements(parent: Element) -> Iterator[tuple[str, str]]:
    for element in parent:
        if element.tag in _OF_THE_LIBRARY:
            continue
        tag = _RIS_TAGS_BY_ELEMENT.get(element.tag)
        parts = [child for child in element if child.tag != "style"]
        if not parts:
            yield tag or element.tag, _read_text(element)
        elif tag:
            for part in parts:
                yield tag, _read_text(part)
        else:
            yield from _read_elements(element)


def _read_text(element: Element) -> str:
    """Return the element's text, with what its styles raise and lower."""
    text = element.text or ""
    if len(element) and not text.strip():
        text = ""
    for style in element:
        styled = "".join(style.itertext())
        for face, sign in _SCRIPT_SIGNS.items():
            if face in style.get("face", "") and styled.strip():
                styled = to_script(sign, styled)
        text += styled
        if style.tail and style.tail.strip():
            text += style.tail
    return text.replace("\r\n", "\n").replace("\r", "\n").strip()


def _read_record(pairs: Pairs, line: int) -> RecordOrError:
    kind = next((value for tag, value in pairs if tag == "TY" and value), "")
    document_type = document_types.find_type(kind)
    fields = [("TY", document_type.ris[0] if document_type else kind or "GEN")]
    for tag, value in pairs:
        if (tag, value) == ("TY", kind):
            continue
        if tag in _ONE_A_LINE:
            fields += [(tag, part) for part in value.split("\n")]
        else:
            fields.append((tag, value))
    return ris.read_record(fields, line)
