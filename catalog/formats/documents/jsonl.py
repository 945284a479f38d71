"""JSON Lines: one object a line. An array of objects, or indented ones, are read too."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from catalog.errors import BadFile
from catalog.formats.documents.fields import field_named, make_record, named_values
from catalog.formats.documents.record import DocumentRecord, Entry
from catalog.formats.nesting import json_fault, shallow_json
from catalog.formats.source import Source

_START = re.compile(r'\s*(\[\s*)?\{\s*["}]|\s*\[\s*\]\s*\Z')
_BETWEEN = re.compile(r"[\s,\]\ufeff]*")
_LINE_END = re.compile(r"\n")
_WHOLE_LINE_OBJECT = re.compile(r'^[ \t]*\{[ \t]*".*\}[ \t]*$', re.MULTILINE)
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
# JSON allows these bare, but some programs would end the line at them.
_OTHER_LINE_ENDS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}
# Data tools write NaN for an empty cell.
_DECODER = json.JSONDecoder(strict=False, parse_constant=lambda _: None)


def recognises(source: Source) -> bool:
    text = source.text
    return bool(_START.match(text) or _WHOLE_LINE_OBJECT.search("\n".join(text.split("\n", 3)[:3])))


def read(source: Source) -> Iterator[Entry]:
    text = source.text
    opening = re.match(r"\s*\[(?=\s*[{\]])", text)
    position, counted, line = opening.end() if opening else 0, 0, 1
    while (position := _end_of(_BETWEEN, text, position)) < len(text):
        line += text.count("\n", counted, position)
        counted = position
        try:
            value, position = _DECODER.raw_decode(text, position)
            yield _record(_storable(shallow_json(value)), line)
        except (ValueError, RecursionError) as error:
            detail = json_fault(error).lower().removesuffix(" at")
            yield BadFile(f"The record is not valid JSON: {detail}.", line)
            position = _after_bad_record(text, counted)


def write(records: Iterable[DocumentRecord], warn: Callable[[str], None]) -> Iterator[str]:
    for record in records:
        given = named_values(record)
        if record.extra:
            given["extra"] = record.extra
        yield json.dumps(given, ensure_ascii=False).translate(_OTHER_LINE_ENDS) + "\n"


def _after_bad_record(text: str, start: int) -> int:
    """The next line; or the end of an indented record, whose parts would pass for records."""
    next_line = _end_of(_LINE_END, text, start)
    if text[start:next_line].strip() != "{":
        return next_line
    indent = text[text.rfind("\n", 0, start) + 1 : start]
    return _end_of(re.compile(rf"\n{re.escape(indent)}(\}}|(?=\{{))"), text, start)


def _end_of(pattern: re.Pattern[str], text: str, start: int) -> int:
    found = pattern.search(text, start)
    return found.end() if found else len(text)


def _record(value: Any, line: int) -> Entry:
    if not isinstance(value, dict):
        return BadFile('A record should be an object, such as {"title": "..."}.', line)
    # Where a record has both, "title" comes before "Article title".
    return make_record(
        sorted(value.items(), key=lambda item: field_named(item[0]) != item[0]), line
    )


def _storable(value: Any) -> Any:
    """JSON can spell characters that no database will store."""
    if isinstance(value, dict):
        return {_storable(key): _storable(part) for key, part in value.items()}
    if isinstance(value, list):
        return list(map(_storable, value))
    if isinstance(value, float) and abs(value) == float("inf"):
        raise ValueError(value)
    return _UNSTORABLE.sub("", value) if isinstance(value, str) else value
