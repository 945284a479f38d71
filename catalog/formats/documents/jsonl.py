"""JSON Lines: one object a line. An array of objects, or indented ones, are read too."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from catalog.errors import BadFile
from catalog.formats.depth_limits import check_json_depth, describe_json_error
from catalog.formats.documents.field_table import FIELDS_BY_NAME
from catalog.formats.documents.fields import dump_record, find_field_name, make_record
from catalog.formats.documents.kept_values import KEPT_FIELDS, find_kept_values
from catalog.formats.documents.record import DocumentRecord, RecordOrError
from catalog.formats.source import Source

_FILE_START = re.compile(r'\s*(\[\s*)?\{\s*["}]|\s*\[\s*\]\s*\Z')
_BETWEEN_RECORDS = re.compile(r"[\s,\]\ufeff]*")
_ARRAY_START = re.compile(r"\s*\[(?=\s*[{\]])")
_LINE_END = re.compile(r"\n")
_WHOLE_LINE_OBJECT = re.compile(r'^[ \t]*\{[ \t]*".*\}[ \t]*$', re.MULTILINE)
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
# JSON allows these bare, but some programs would end the line at them.
_OTHER_LINE_ENDS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}
# All kinds of JSON have keys that are named as these fields are.
_KEYS_OF_ANY_JSON = {None, "type", "url", "language", "fields", "notes", "terms", "project"}
# Data tools write NaN for an empty cell.
_DECODER = json.JSONDecoder(strict=False, parse_constant=lambda _: None)


def recognises(source: Source) -> bool:
    if _FILE_START.match(source.text):
        return True
    first_lines = source.text.split("\n", 3)[:3]
    return bool(_WHOLE_LINE_OBJECT.search("\n".join(first_lines)))


def read(source: Source) -> Iterator[RecordOrError]:
    """Yield the records. Raises `BadFile` at the end if no object had a document's keys."""
    keys: dict[str, None] = {}
    for line, value in iter_values(source.text):
        if isinstance(value, BadFile):
            yield value
            continue
        if isinstance(value, dict):
            keys |= dict.fromkeys(value)
        yield _read_record(value, line)
    field_names = {find_field_name(key) for key in keys if key != "extra"}
    if None in field_names and field_names <= _KEYS_OF_ANY_JSON:
        listed = ", ".join(f"“{key[:40]}”" for key in list(keys)[:8])
        raise BadFile(
            f"The file seems to be JSON that describes no documents: its keys are {listed}. "
            "A document has keys such as “title” and “authors”."
        )


def iter_values(text: str) -> Iterator[tuple[int, Any]]:
    """Yield the line and each outermost value, or the `BadFile` that says why it is unreadable."""
    position = 0
    if array_start := _ARRAY_START.match(text):
        position = array_start.end()
    line = 1
    record_start = 0
    while True:
        position = _find_end(_BETWEEN_RECORDS, text, position)
        if position >= len(text):
            return
        line += text.count("\n", record_start, position)
        record_start = position
        try:
            value, position = _DECODER.raw_decode(text, position)
            yield line, _make_storable(check_json_depth(value))
        except (ValueError, RecursionError) as error:
            detail = describe_json_error(error).lower().removesuffix(" at")
            yield line, BadFile(f"The record is not valid JSON: {detail}.", line)
            position = _skip_bad_record(text, record_start)


def write(records: Iterable[DocumentRecord], warn: Callable[[str], None]) -> Iterator[str]:
    for record in records:
        record_json = dump_record(record)
        if record.keywords:
            record_json.setdefault("terms", [])  # Or the keywords would be read back as terms.
        for name in find_kept_values(record):  # Someone emptied these, and they stay empty.
            record_json[name] = FIELDS_BY_NAME[name].kind.python_type()
        if record.extra or not record_json.keys().isdisjoint(KEPT_FIELDS):
            record_json["extra"] = record.extra
        yield json.dumps(record_json, ensure_ascii=False).translate(_OTHER_LINE_ENDS) + "\n"


def _skip_bad_record(text: str, start: int) -> int:
    """Return where reading goes on: at the next line, or after the whole of an indented record.

    The parts of an indented record would pass for records.
    """
    next_line = _find_end(_LINE_END, text, start)
    if text[start:next_line].strip() != "{":
        return next_line
    indent = text[text.rfind("\n", 0, start) + 1 : start]
    return _find_end(re.compile(rf"\n{re.escape(indent)}(\}}|(?=\{{))"), text, start)


def _find_end(pattern: re.Pattern[str], text: str, start: int) -> int:
    """Return the position after the next match, or else the end of the text."""
    match = pattern.search(text, start)
    return match.end() if match else len(text)


def _read_record(value: Any, line: int) -> RecordOrError:
    if not isinstance(value, dict):
        return BadFile('A record should be an object, such as {"title": "..."}.', line)
    # Where a record has both, "title" comes before "Article title".
    pairs = sorted(value.items(), key=lambda pair: find_field_name(pair[0]) != pair[0])
    return make_record(pairs, line)


def _make_storable(value: Any) -> Any:
    """Remove the characters that JSON can spell but no database will store."""
    if isinstance(value, str):
        return _UNSTORABLE.sub("", value)
    if isinstance(value, dict):
        return {_make_storable(key): _make_storable(part) for key, part in value.items()}
    if isinstance(value, list):
        return [_make_storable(item) for item in value]
    if isinstance(value, float) and abs(value) == float("inf"):
        raise ValueError(value)
    return value
