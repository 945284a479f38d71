"""Reads Web of Science's plain text: `PT J` ... `ER`."""

import re
from collections.abc import Iterator

from catalog.errors import BadFile
from catalog.formats.documents.bibliographic.named_values import Pairs, build_record
from catalog.formats.documents.record import RecordOrError
from catalog.formats.source import Source

_START = re.compile(r"\A\s*FN .*\n+VR |^PT [A-Z] *\n+[A-Z][A-Z0-9] (?!\s*-)", re.MULTILINE)
_TAG = re.compile(r"([A-Z][A-Z0-9])(?: (.*))?")
_OF_THE_FILE = ("FN", "VR", "EF")
_ONE_A_LINE = {"AU", "AF", "BA", "BF", "BE", "ED", "CA", "GP", "CR", "C1", "AE"}
_DIVIDED = {"DE", "ID", "DT"}
_TYPES = {"J": "Journal Article", "B": "Book", "S": "Book", "C": "Conference Paper", "P": "Patent"}
_NAMES = {
    **{"TI": "title", "AB": "abstract", "SO": "journal", "SE": "series", "LA": "language"},
    **{"DT": "type", "DE": "keywords", "ID": "terms", "PU": "publisher", "PI": "place"},
    **{"SN": "issn", "EI": "issn", "BN": "isbn", "JI": "journal_abbreviation", "PY": "date"},
    **{"PD": "date", "VL": "volume", "IS": "issue", "BP": "first_page", "EP": "last_page"},
    **{"DI": "doi", "PM": "pmid", "BE": "editors", "ED": "editors", "CA": "authors"},
    **{"J9": "Other journal titles", "UT": "Number in source", "AR": "Article number"},
    **{"C1": "Author address", "RP": "Reprint address", "EM": "E-mail", "FU": "Grants"},
    **{"CR": "Cited references", "NR": "Number of references", "TC": "Times cited"},
    **{"CT": "Conference", "CY": "Conference date", "CL": "Conference place", "D2": "Book DOI"},
    **{"PA": "Publisher's address", "PG": "Number of pages", "WC": "Categories"},
    **{"SC": "Research areas", "AE": "Assignee", "GP": "Group authors"},
}


def recognises(source: Source) -> bool:
    return bool(_START.search(source.text[:20_000]))


def read(source: Source) -> Iterator[RecordOrError]:
    if not _START.search(source.text):
        raise BadFile("There is no Web of Science record here: each begins with “PT J” or so.")
    first_line = 0
    fields: list[tuple[str, list[str]]] = []
    for number, line in enumerate(source.lines, 1):
        line = line.replace("\ufeff", "").rstrip()
        match = _TAG.fullmatch(re.sub(r"^EF(?=FN )", "", line))  # Files that were joined.
        if not match:
            if fields and line:
                fields[-1][1].append(line.strip())
            continue
        tag = match[1]
        if fields and tag == "ER":
            yield build_record(_name_values(fields), first_line)
            fields = []
        elif fields and tag == "PT":
            yield BadFile("The record has no ER line to end it.", first_line)
            fields = []
        if tag != "ER" and tag not in _OF_THE_FILE:
            if not fields:
                first_line = number
            fields.append((tag, [match[2] or ""]))
    if fields:
        yield BadFile("The record has no ER line to end it: the file may be cut short.", first_line)


def _name_values(fields: list[tuple[str, list[str]]]) -> Pairs:
    lines_by_tag = dict(fields)
    names = dict(_NAMES)
    for tag in ("AF", "AU", "BF", "BA", "GP"):  # The fullest names that there are.
        if tag in lines_by_tag:
            names[tag] = "authors"
            break
    kind = lines_by_tag.get("PT", [""])[0]
    if kind == "P":
        names["PN"] = "report_number"  # Otherwise it is a part number.
    pairs = []
    for tag, lines in fields:
        if tag == "PT" or (tag == "AU" and "AF" in lines_by_tag):
            continue
        if tag not in _ONE_A_LINE:
            lines = [" ".join(lines)]
        if tag in _DIVIDED:
            lines = lines[0].split(";")
        pairs += [(names.get(tag, tag), line) for line in lines]
    if "DT" not in lines_by_tag:
        pairs.append(("type", _TYPES.get(kind, "")))
    return pairs
