"""Reads MARC as MarcEdit writes it for editing (.mrk): `=245  10$aTitle`."""

import re
import unicodedata
from collections.abc import Iterator

from catalog.errors import BadFile
from catalog.formats.documents.bibliographic.marc_fields import MarcField, read_record
from catalog.formats.documents.record import RecordOrError
from catalog.formats.source import Source

_FIELD = re.compile(r"=(LDR|[0-9A-Z]{3})(?:\s{1,2}|$)(.*)")
_START = re.compile(r"^=(LDR|00[01]|245)\s", re.MULTILINE)
_SIGNS = {
    **{"dollar": "$", "bsol": "\\", "lcub": "{", "rcub": "}", "copy": "©", "reg": "®", "deg": "°"},
    **{"aelig": "æ", "AElig": "Æ", "oelig": "œ", "OElig": "Œ", "ostrok": "ø", "Ostrok": "Ø"},
    **{"lstrok": "ł", "Lstrok": "Ł", "dstrok": "đ", "Dstrok": "Đ", "eth": "ð", "thorn": "þ"},
    **{"THORN": "Þ", "inodot": "ı", "szlig": "ß", "pound": "£", "plusmn": "±", "middot": "·"},
    **{"softsign": "ʹ", "hardsign": "ʺ", "mlrhring": "ʼ", "mllhring": "ʻ", "flat": "♭"},
}
# An accent stands before its letter, as in "M{uml}uller", or is named with it, as in "{eacute}".
_ACCENTS = {
    **{"grave": "\u0300", "acute": "\u0301", "circ": "\u0302", "tilde": "\u0303"},
    **{"macr": "\u0304", "breve": "\u0306", "dot": "\u0307", "uml": "\u0308", "diaer": "\u0308"},
    **{"ring": "\u030a", "dblac": "\u030b", "caron": "\u030c", "dotb": "\u0323"},
    **{"cedil": "\u0327", "ogon": "\u0328", "commab": "\u0326"},
}
_ACCENTS_AND_LETTER = re.compile(rf"((?:\{{(?:{'|'.join(_ACCENTS)})\}})+)([^{{])")


def recognises(source: Source) -> bool:
    return any(map(_START.match, source.opening[:3]))


def read(source: Source) -> Iterator[RecordOrError]:
    if not _START.search(source.text):
        raise BadFile("There is no MARC record here: each has a line that begins “=LDR”.")
    first_line = 0
    lines: list[tuple[str, str]] = []
    is_after_gap = False
    for number, line in enumerate(source.lines, 1):
        line = line.replace("\ufeff", "")
        if match := _FIELD.fullmatch(line):
            tag = match[1].replace("000", "LDR")
            # Without leaders, only an empty line divides records.
            if lines and (
                tag == "LDR" or (is_after_gap and tag < lines[-1][0] and lines[0][0] != "LDR")
            ):
                yield _read_lines(lines, first_line)
                lines = []
            if not lines:
                first_line = number
            lines.append((tag, match[2]))
        elif line.strip() and lines:
            tag, content = lines[-1]
            lines[-1] = (tag, f"{content} {line.strip()}")
        is_after_gap = not line.strip()
    yield _read_lines(lines, first_line)


def _read_lines(lines: list[tuple[str, str]], first_line: int) -> RecordOrError:
    leader = ""
    fields = []
    for tag, content in lines:
        if tag == "LDR":
            leader = content.replace("\\", " ")
        elif tag < "010" or "$" not in content:
            fields.append(MarcField(tag, "", [("", _decode(content.replace("\\", " ")))]))
        else:
            indicators, *parts = content.split("$")
            subfields = [(part[0], _decode(part[1:])) for part in parts if part]
            fields.append(MarcField(tag, indicators.replace("\\", " "), subfields))
    return read_record(leader, fields, first_line)


def _decode(text: str) -> str:
    text = _ACCENTS_AND_LETTER.sub(_put_accents_last, text)
    return unicodedata.normalize("NFC", re.sub(r"\{(\w+|U\+[0-9A-F]{4})\}", _read_sign, text))


def _put_accents_last(match: re.Match[str]) -> str:
    return match[2] + "".join(_ACCENTS[name] for name in re.findall(r"\w+", match[1]))


def _read_sign(match: re.Match[str]) -> str:
    name = match[1]
    if name in _SIGNS:
        return _SIGNS[name]
    if name[1:] in _ACCENTS:
        return name[0] + _ACCENTS[name[1:]]
    if re.fullmatch(r"U\+[0-9A-CEF][0-9A-F]{3}", name):
        return chr(int(name[2:], 16))
    return match[0]
