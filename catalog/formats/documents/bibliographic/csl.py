"""Reads and writes CSL-JSON, the format of Zotero, Pandoc and citation processors."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any

from catalog import names
from catalog.errors import BadFile
from catalog.formats.documents import jsonl, values
from catalog.formats.documents.bibliographic import document_types, own_notes
from catalog.formats.documents.bibliographic.named_values import Pairs, build_record
from catalog.formats.documents.record import DocumentRecord, RecordOrError
from catalog.formats.source import Source

# The variables that are plain text in both directions.
_FIELDS = {
    **{"title": "title", "container-title": "journal", "volume": "volume", "issue": "issue"},
    **{"container-title-short": "journal_abbreviation", "page": "pages", "edition": "edition"},
    **{"collection-title": "series", "publisher": "publisher", "publisher-place": "place"},
    **{"ISBN": "isbn", "ISSN": "issn", "number": "report_number", "language": "language"},
    **{"call-number": "shelfmark", "DOI": "doi", "PMID": "pmid", "URL": "url"},
    "abstract": "abstract",
}
_NAMES = _FIELDS | {
    **{"author": "authors", "editor": "editors", "issued": "date", "note": "notes"},
    **{"journalAbbreviation": "journal_abbreviation", "subject": "keywords"},
    **{"categories": "keywords", "id": "Reference ID", "genre": "type"},
}
_ONLY_IN_CSL = {"container-title", "publisher-place", "collection-title", "citation-key"}
_NAME_PARTS = {"family", "literal"}
_RECORDS_LOOKED_AT = 20


def recognises(source: Source) -> bool:
    if not jsonl.recognises(source):
        return False
    return any(_is_item(item) for _, item in islice(_iter_items(source), _RECORDS_LOOKED_AT))


def read(source: Source) -> Iterator[RecordOrError]:
    for line, item in _iter_items(source):
        if isinstance(item, BadFile):
            yield item
        elif isinstance(item, dict):
            yield read_item(item, line)
        else:
            yield BadFile('A record should be an object, such as {"title": "..."}.', line)


def read_item(item: dict[str, Any], line: int) -> RecordOrError:
    """Return the record that one decoded item describes."""
    is_own = item.get("source") == own_notes.SOURCE
    pairs: Pairs = []
    for key, value in item.items():
        if is_own and key in ("id", "source", "genre", "status"):
            continue
        if key == "type":
            pairs.insert(0, ("type", document_types.read_csl_type(str(value or ""))))
        elif key == "keyword" and isinstance(value, str):
            pairs += [("keywords", keyword) for keyword in _split_keywords(value)]
        elif key == "keyword":
            pairs += [("keywords", keyword) for keyword in _list_texts(value)]
        elif key == "status" and str(value).lower() == "retracted":
            pairs.append(("type", "Retracted Publication"))
        else:
            pairs += [(_NAMES.get(key, key), text) for text in _list_texts(value)]
    return build_record(pairs, line)


def _iter_items(source: Source) -> Iterator[tuple[int, Any]]:
    """Yield the line and the item. Some programs put the list under "items" or "references"."""
    for line, value in jsonl.iter_values(source.text):
        items = [value]
        if isinstance(value, dict) and "title" not in value:
            wrapped = value.get("items") or value.get("references")
            if isinstance(wrapped, list):
                items = wrapped
        for item in items:
            yield line, item


def _is_item(item: Any) -> bool:
    if not isinstance(item, dict) or {"accession", "authors", "terms", "year"} & item.keys():
        return False
    if _ONLY_IN_CSL & item.keys() or isinstance(item.get("issued"), dict):
        return True
    people = item.get("author") or item.get("editor")
    if isinstance(people, list) and isinstance(people[0], dict):
        return bool(_NAME_PARTS & people[0].keys())
    return {"id", "title"} <= item.keys() and document_types.is_csl_type(str(item.get("type")))


def _list_texts(value: Any) -> list[str]:
    if isinstance(value, list):
        texts = []
        for part in value:
            texts += _list_texts(part)
        return texts
    if isinstance(value, dict):
        return [_read_object(value)]
    if value is None:
        return []
    if isinstance(value, float):
        return [values.read_text(value)]
    return [str(value)]


def _read_object(value: dict[str, Any]) -> str:
    """Return a name or a date as text, and anything else as its JSON."""
    parts = {key: str(part) for key, part in value.items() if part}
    if "family" in parts:
        surname = " ".join(filter(None, (parts.get("non-dropping-particle"), parts["family"])))
        given = " ".join(filter(None, (parts.get("given"), parts.get("dropping-particle"))))
        return names.join_inverted(surname, given, parts.get("suffix"))
    dates = value.get("date-parts")
    if isinstance(dates, list) and dates and _list_texts(dates[0]):
        return " to ".join("-".join(_list_texts(date)) for date in dates)
    for key in ("literal", "raw", "name", "given"):
        if key in parts:
            return parts[key]
    return json.dumps(value, ensure_ascii=False) if parts else ""


def _split_keywords(text: str) -> list[str]:
    if ";" in text:
        return text.split(";")
    return re.split(r",(?!\d)|(?<!\d),", text)


def write(records: Iterable[DocumentRecord], warn: Callable[[str], None]) -> Iterator[str]:
    yield "["
    separator = "\n"
    for number, record in enumerate(own_notes.warn_of_lost_extras(records, (), warn), 1):
        item = make_item(record)
        item["id"] = item.get("id") or str(number)
        yield separator + json.dumps(item, ensure_ascii=False, indent=2)
        separator = ",\n"
    yield "\n]\n"


def make_item(record: DocumentRecord) -> dict[str, Any]:
    """Return the record as one item, which a citation processor can format."""
    item: dict[str, Any] = {"id": record.accession}
    item["type"] = document_types.get_csl_type(record)
    for key, field_name in _FIELDS.items():
        item[key] = getattr(record, field_name)
    item["author"] = [_write_name(name) for name in record.authors]
    item["editor"] = [_write_name(name) for name in record.editors]
    if record.year:
        item["issued"] = {"date-parts": [list(filter(None, (record.year, record.month)))]}
    item["genre"] = "; ".join(record.other_types)
    item["keyword"] = _join_keywords(own_notes.list_keywords(record))
    if record.retracted:
        item["status"] = "retracted"
    notes = own_notes.write_notes(record, with_kept=False)
    item["note"] = "\n".join(filter(None, (record.notes, *notes)))
    item["source"] = own_notes.SOURCE
    return {key: value for key, value in item.items() if value}


def _join_keywords(keywords: list[str]) -> str:
    """Join them with commas, as other programs expect, unless one of them has a comma itself."""
    if re.search("[,;]", "".join(keywords)):
        return "; ".join(keywords) + ";"
    return ", ".join(keywords)


def _write_name(written: str) -> dict[str, str]:
    name = names.invert_name(written)
    if not names.is_inverted(name) or names.read_name(name).is_corporate:
        return {"literal": written}
    family, given = names.split_inverted(name)
    forenames, _, last = given.rpartition(", ")
    if forenames and names.is_suffix(last):
        return {"family": family, "given": forenames, "suffix": last}
    return {"family": family, "given": given}
