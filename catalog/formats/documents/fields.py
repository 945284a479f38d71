"""Converts between a file's named values and a record.

JSON keys and column names follow the same rules.
"""

import json
from collections.abc import Callable, Collection, Iterable
from datetime import date
from functools import lru_cache
from typing import Any

from catalog.errors import BadFile
from catalog.formats.documents import compounds, lists, values
from catalog.formats.documents.columns import get_own_slug
from catalog.formats.documents.field_table import DOCUMENT_FIELDS, FIELDS_BY_NAME, TEXT
from catalog.formats.documents.kept_values import KEPT_FIELDS, fill_from_extra
from catalog.formats.documents.record import DocumentRecord, RecordOrError, TermRecord
from catalog.formats.documents.subject_headings import parse_heading
from catalog.formats.tables import column_key


def _map_column_keys() -> dict[str, str]:
    field_names = {}
    for field in DOCUMENT_FIELDS:
        for other_name in field.other_names:
            field_names[column_key(other_name)] = field.name
    # Last, so that a field's own name wins over another field's other name.
    for field in DOCUMENT_FIELDS:
        field_names[column_key(field.name)] = field.name
    field_names["keywords"] = "terms"  # Unless `are_free_keywords` says otherwise.
    return field_names


_FIELD_NAMES_BY_COLUMN_KEY = _map_column_keys()
# Without these the document would be another, or be seen or found by other people. A bad value in
# any other field never costs the record.
_ESSENTIAL_FIELDS = ("accession", "title", "terms", "compounds", "circulation", "restricted")
# Words under these names are kept as free keywords even where they are read as terms.
_KEYWORD_KEYS = ("keywords", "keyword", "authorkeywords")


@lru_cache(maxsize=1024)
def find_field_name(name: str) -> str | None:
    """Return the name of the field that a file's key or column heading stands for."""
    return _FIELD_NAMES_BY_COLUMN_KEY.get(column_key(name))


def are_free_keywords(name: str, names: Iterable[str]) -> bool:
    """Return whether this is `keywords` beside `terms`. Alone, `keywords` are terms as well."""
    if find_field_name(name) != "terms" or column_key(name) not in _KEYWORD_KEYS:
        return False
    return any(column_key(other) in ("terms", "term") for other in names)


def make_record(pairs: Iterable[tuple[str, Any]], line: int) -> RecordOrError:
    """Make a record from pairs of a name and a value.

    A value with no field, or whose field is already filled, is kept in `extra`.
    """
    pairs = list(pairs)
    names = [name for name, _ in pairs]
    matched_values = []
    for name, value in pairs:
        field_name = "keywords" if are_free_keywords(name, names) else find_field_name(name)
        matched_values.append((name, field_name, value))
    is_export = any(name == "extra" and isinstance(value, dict) for name, value in pairs)
    return fill_record(matched_values, line, names if is_export else ())


def fill_record(
    matched_values: Iterable[tuple[str, str | None, Any]], line: int, exported: Collection[str] = ()
) -> RecordOrError:
    """Make a record from values whose fields the caller has chosen: (name, field, value).

    A publisher and the like go in `extra` too, as they did before they had fields, and are taken
    from it. Neither holds for the `exported` names: an export of ours says what each holds.
    """
    record = DocumentRecord(line=line)
    for name, field_name, value in matched_values:
        if _is_blank(value):
            continue
        try:
            _set_value(record, name, field_name, value)
            if field_name in KEPT_FIELDS and field_name != "keywords" and name not in exported:
                record.extra[name] = value
        except values.UnusableValue:
            record.extra[name] = value
            record.warnings.append(values.describe_kept_value(name, value))
        except BadFile as error:
            if field_name in _ESSENTIAL_FIELDS:
                return BadFile(f"“{name}” {error.reason}.", line)
            record.extra[name] = value
            record.warnings.append(f"“{name}” {error.reason}. It is kept as a note.")
    stated = [*exported, "retracted"] if record.retracted is False else exported
    fill_from_extra(record, leaving=stated)
    return record


def _is_blank(value: Any) -> bool:
    if isinstance(value, str):
        return not value.strip()
    return value in (None, [], {})


def _set_value(record: DocumentRecord, name: str, field_name: str | None, value: Any) -> None:
    if field_name == "terms":
        record.terms += _read_terms(value)
        if column_key(name) in (*_KEYWORD_KEYS, "de", "manualtags"):
            _add_keywords(record, value)
    elif field_name == "keywords":
        _add_keywords(record, value)
    elif slug := get_own_slug(field_name or ""):
        record.fields[slug] = value
    elif field_name == "fields":
        record.fields |= values.read_object(value)
    elif field_name in KEPT_FIELDS and not getattr(record, field_name):
        setattr(record, field_name, _read_optional(field_name, value))
    elif field_name == "doi" and not record.doi:
        record.doi, tail = values.split_doi(value)
        if tail:
            record.extra[name] = value
            record.warnings.append(values.describe_doi_tail(tail))
    elif field_name == "compounds" and not record.compounds:
        record.compounds = compounds.read(value)
    elif field_name and not getattr(record, field_name):
        setattr(record, field_name, FIELDS_BY_NAME[field_name].kind.read(value))
    elif name == "extra" and isinstance(value, dict):
        record.extra |= value
    else:
        record.extra[name] = value


def _add_keywords(record: DocumentRecord, value: Any) -> None:
    items = []
    for item in values.read_list(value):
        items.append(item.get("term") if isinstance(item, dict) else item)
    keywords = record.keywords + _read_optional("keywords", items)
    record.keywords = list(dict.fromkeys(keywords))


def _read_optional(field_name: str, value: Any) -> Any:
    """Read a value that must never cost its record. A list for a text field is joined."""
    field = FIELDS_BY_NAME[field_name]
    try:
        if field_name == "editors" and isinstance(value, str):
            return lists.split_authors(value)
        if isinstance(value, list) and field.kind.python_type is str:
            separator = "; " if field.kind is TEXT else "\n"
            value = separator.join(values.read_text_list(value))
        return field.kind.read(value)
    except BadFile:
        raise values.UnusableValue from None


def _read_terms(value: Any) -> list[TermRecord]:
    terms = []
    for item in values.read_list(value):
        if isinstance(item, dict):
            terms.append(_read_term_object(item))
        else:
            terms += parse_heading(values.read_text(item))
    return terms


def _read_term_object(term_json: dict[str, Any]) -> TermRecord:
    parts = {name.strip().lower(): part for name, part in term_json.items()}
    label = values.read_text(parts.get("term"))
    uri = values.read_text(parts.get("uri"))
    typed = values.read_text(parts.get("typed"))
    if not (label or typed or uri):
        raise BadFile("has an entry with no “term”")
    return TermRecord(
        term=label or typed or uri,
        role=values.read_text(parts.get("role")),
        link=values.read_text(parts.get("link")),
        vocabulary=values.read_text(parts.get("vocabulary")),
        major=values.read_boolean(parts.get("major")),
        uri=uri,
        typed=typed,
        proposed_by=values.read_text(parts.get("proposed_by")),
    )


def dump_record(record: DocumentRecord) -> dict[str, Any]:
    """Return the record's filled fields as JSON values that `make_record` reads back.

    `extra` is left out.
    """
    dumped: dict[str, Any] = {}
    for name in FIELDS_BY_NAME:
        value = getattr(record, name)
        if not value:
            continue
        if name == "terms":
            dumped[name] = [_dump_term(term) for term in value]
        elif name == "compounds":
            dumped[name] = [compounds.serialize_compound(compound) for compound in value]
        elif isinstance(value, date):
            dumped[name] = value.isoformat()
        else:
            dumped[name] = value
    return dumped


def _dump_term(term: TermRecord) -> dict[str, Any]:
    return {name: part for name, part in vars(term).items() if part and name != "section"}


def write_as_text(value: Any) -> str:
    """Return one of `dump_record`'s values as the text of a cell or a note."""
    if value is True:
        return "yes"
    if isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, list):
        return write_list(value, values.read_text_list)
    return str(value)


def write_list(items: list[Any], read: Callable[[str], list[Any]]) -> str:
    """Return the items divided by semicolons if `read` gets them back so, or else as JSON."""
    plain = "; ".join(map(str, items))
    if read(plain) == items:
        return plain
    return json.dumps(items, ensure_ascii=False)
