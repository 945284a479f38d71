"""Fills a record's publisher, numbers and such from the values that an import kept in `extra`.

The upgrade of a library does this, and so does an import. `extra` is never changed.
"""

import re
from collections.abc import Collection
from typing import Any

from catalog import words
from catalog.formats.documents import identifiers, lists
from catalog.formats.documents.record import DocumentRecord
from catalog.formats.tables import column_key

# What readers and other systems call each field, the best first. "MARC 088 a" names subfields.
_LABELS = {
    "publisher": "publisher, publishers, publisher name, PU, PB, institution, school",
    "place": "place, place of publication, place published, publisher city, publisher location, PI",
    "series": "MARC 490 av, series, series title, book series title, SE, MARC 440 av, MARC 830 av",
    "edition": "edition",
    "isbn": "isbn, isbns, BN",
    "issn": "issn, issns, eissn, isbn/issn, issn/isbn, SN, EI",
    "report_number": "report number, report no, patent number, patent no,"
    "MARC 088 a, MARC 027 a, MARC 013 a",
    "language": "language, languages, language of original document, article language, LA, langid,"
    "MARC 041 a",
    "shelfmark": "shelfmark, call number, MARC 852 hij, MARC 952 o, MARC 099 a, MARC 090 ab",
    "notes": "notes, note",
    "keywords": "free keywords",
    "editors": "editors, editor, book editors, BE, editors (short form)",
    "other_types": "other publication types, other types, further types",
    "journal_abbreviation": "journal abbreviation, abbreviated source title, shortjournal,"
    "journal iso abbreviation, journal iso, JI, J9, other journal titles",
}
# The fields that the first release did not have, and whose values it kept in `extra`.
KEPT_FIELDS = (*_LABELS, "retracted")

_NUMBERED_TYPES = re.compile("report|patent|standard", re.IGNORECASE)
_RETRACTED_TYPE = re.compile(r"(^|[;,] ?)retracted( publication| article)?($|[;,])", re.IGNORECASE)
_RETRACTED_TITLE = re.compile(
    r"^\[?(RETRACTED( ARTICLE| CHAPTER)?|Retracted( [Aa]rticle)?) ?[:\]]|\(Retracted [Aa]rticle\b"
)
_SUBFIELD = re.compile(r"(?:^| )\$(\w) (.*?)(?= \$\w |$)")


def _list_sources(labels: str) -> list[tuple[str, str]]:
    """Return the column key of each label, with the MARC subfields that it names."""
    sources = []
    for label in labels.split(","):
        if match := re.fullmatch(r" ?(MARC [0-9]{3}) (\w+)", label):
            sources.append((column_key(match[1]), match[2]))
        else:
            sources.append((column_key(label), ""))
    return sources


_SOURCES = {name: _list_sources(labels) for name, labels in _LABELS.items()}


def fill_from_extra(record: DocumentRecord, leaving: Collection[str] = ()) -> None:
    """Fill the record's empty fields from `extra`, except those named in `leaving`."""
    for name, value in find_kept_values(record).items():
        if name not in leaving:
            setattr(record, name, value)


def find_kept_values(record: DocumentRecord) -> dict[str, Any]:
    """Return the values that `extra` has for the record's empty fields."""
    kept = {column_key(label): _list_lines(value) for label, value in record.extra.items()}
    lines = {name: _find_lines(kept, name) for name in _LABELS}
    _sort_numbers(record, kept, lines)
    lines["language"] = lines["language"] or _read_coded_language(kept)
    abbreviations = lines["journal_abbreviation"]
    shorter = [title for title in abbreviations if _may_abbreviate(title, record.journal)]
    lines["journal_abbreviation"] = shorter[:1]

    found: dict[str, Any] = {name: "; ".join(texts) for name, texts in lines.items()}
    found["notes"] = "\n".join(lines["notes"])
    found["keywords"] = _split_at_semicolons(lines["keywords"])
    found["other_types"] = _split_at_semicolons(lines["other_types"])
    found["editors"] = lists.split_authors("\n".join(lines["editors"]))
    types = [record.type, *record.other_types, *found["other_types"]]
    found["retracted"] = bool(kept.get("rin")) or _is_called_retracted(record.title, types)
    return {name: value for name, value in found.items() if value and not getattr(record, name)}


def _list_lines(value: Any) -> list[str]:
    items = value if isinstance(value, list) else [value]
    lines: list[str] = []
    for item in items:
        if isinstance(item, str | int | float) and not isinstance(item, bool):
            lines += map(words.tidy, str(item).split("\n"))
    return [line for line in lines if line]


def _find_lines(kept: dict[str, list[str]], name: str) -> list[str]:
    """Return the lines under the field's best label; of ISBNs and ISSNs, those under all."""
    found: list[str] = []
    for key, codes in _SOURCES[name]:
        for line in kept.get(key, []):
            found.append(_read_subfields(line, codes) if codes else line)
        if any(found) and name not in ("isbn", "issn"):
            break
    return list(dict.fromkeys(filter(None, found)))


def _read_subfields(line: str, codes: str) -> str:
    texts = [text for code, text in _SUBFIELD.findall(line) if code in codes]
    return " ".join(texts).rstrip(" ;:,")


def _read_coded_language(kept: dict[str, list[str]]) -> list[str]:
    """Return the language at the end of MARC's field 008, whose runs of spaces were closed up."""
    for line in kept.get("marc008", []):
        match = re.search(r"(?<![a-z])([a-z]{3})(?:[ |dorsx]?[cdu|]|[ |]*)$", line)
        if match and match[1] not in ("und", "zxx"):
            return [match[1]]
    return []


def _sort_numbers(
    record: DocumentRecord, kept: dict[str, list[str]], lines: dict[str, list[str]]
) -> None:
    """Put each number in its field. RIS has one tag for ISBNs, ISSNs and report numbers."""
    is_numbered = bool(_NUMBERED_TYPES.search(record.type))
    numbers: dict[str, list[str]] = {"isbn": [], "issn": [], "report_number": []}
    for name in ("isbn", "issn"):
        for line in lines[name]:
            numbers[_classify_number(line, record.type) or name].append(line)
    if is_numbered:
        numbers["report_number"] += kept.get("number", []) + kept.get("publicationnumber", [])
    lines["isbn"] = list(dict.fromkeys(numbers["isbn"]))
    lines["issn"] = list(dict.fromkeys(numbers["issn"]))
    lines["report_number"] = lines["report_number"] or numbers["report_number"]


def _classify_number(number: str, document_type: str) -> str:
    """Return the field that a number belongs in, or "" if its form does not tell."""
    if "patent" in document_type.lower():
        return "report_number"
    if any(map(identifiers.is_valid_isbn, identifiers.find_isbns(number))):
        return "isbn"
    if number[0].isdigit() and any(map(identifiers.is_valid_issn, identifiers.find_issns(number))):
        return "issn"
    if _NUMBERED_TYPES.search(document_type):
        return "report_number"
    return ""


def _may_abbreviate(title: str, journal: str) -> bool:
    return not journal or len(title) < len(journal)


def _split_at_semicolons(lines: list[str]) -> list[str]:
    items = [item.strip() for item in ";".join(lines).split(";")]
    return [item for item in items if item]


def _is_called_retracted(title: str, types: list[str]) -> bool:
    """Return whether a database or publisher has marked the work, and not a notice about one."""
    return bool(_RETRACTED_TITLE.search(title)) or any(map(_RETRACTED_TYPE.search, types))
