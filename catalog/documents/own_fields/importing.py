"""Matches a table's columns to the library's own fields, and checks the imported values."""

from contextlib import suppress

from catalog.documents.own_fields.models import OwnField
from catalog.documents.own_fields.queries import get_own_fields
from catalog.documents.own_fields.values import is_empty, read_value
from catalog.errors import Refusal
from catalog.formats.documents.columns import MATCHABLE_FIELDS, OWN_PREFIX
from catalog.formats.documents.fields import find_field_name
from catalog.formats.documents.readers import DocumentFile, read_documents
from catalog.formats.documents.record import DocumentRecord
from catalog.formats.tables import column_key


def get_matchable_fields() -> dict[str, str]:
    """Return the label of everything that a column can be matched to, by its name."""
    labels = dict(MATCHABLE_FIELDS)
    for slug, field in get_own_fields(for_staff=True).items():
        labels[OWN_PREFIX + slug] = field.label
    return labels


def read_with_own_fields(
    name: str, data: bytes, format_name: str | None, encoding: str | None, columns: dict[str, str]
) -> DocumentFile:
    """Read a file as `read_documents` does. A column with an own field's name fills that field."""
    file = read_documents(name, data, format_name, encoding, columns)
    guesses = _guess_columns([column.heading for column in file.columns], columns)
    if not guesses:
        return file
    return read_documents(name, data, format_name, encoding, guesses | columns)


def _guess_columns(headings: list[str], chosen: dict[str, str]) -> dict[str, str]:
    """Return the own field for each heading that is one's slug or label and not a built-in name."""
    guesses = {}
    taken = {*headings, *chosen.values()}
    for slug, field in get_own_fields(for_staff=True).items():
        for heading in headings:
            is_named = column_key(heading) in (column_key(slug), column_key(field.label))
            is_free = heading not in chosen and heading not in guesses
            is_built_in = column_key(find_field_name(heading) or "") == column_key(heading)
            if is_named and is_free and not is_built_in and OWN_PREFIX + slug not in taken:
                guesses[heading] = OWN_PREFIX + slug
                break
    return guesses


def check_own_values(file: DocumentFile) -> list[str]:
    """Put the records' own values as they are stored, and return warnings about the whole file."""
    fields = get_own_fields(for_staff=True)
    undefined: set[str] = set()
    for entry in file.entries:
        if not isinstance(entry, DocumentRecord):
            continue
        _check_record(entry, fields)
        if not file.columns:  # In a table, a person may have chosen to keep it as a note.
            _take_from_extra(entry, fields)
        undefined |= entry.fields.keys() - fields.keys()
    return [
        f"The library has no field “{slug}”. Its values are kept, and only staff see them "
        "until an administrator defines it."
        for slug in sorted(undefined)
    ]


def _take_from_extra(record: DocumentRecord, fields: dict[str, OwnField]) -> None:
    """Fill a field from a key or tag that is its slug, if the value suits it."""
    for slug, field in fields.items():
        if slug not in record.fields and not is_empty(record.extra.get(slug)):
            with suppress(Refusal):
                record.fields[slug] = read_value(field, record.extra[slug])
                del record.extra[slug]


def _check_record(record: DocumentRecord, fields: dict[str, OwnField]) -> None:
    """Keep a value that does not suit its field as a note under the field's label."""
    checked = {}
    for slug, value in record.fields.items():
        if is_empty(value):
            continue
        if slug not in fields:
            checked[slug] = value
            continue
        try:
            checked[slug] = read_value(fields[slug], value)
        except Refusal as refusal:
            record.extra[fields[slug].label] = value
            record.warnings.append(f"{fields[slug].label}: {refusal} It is kept as a note.")
    record.fields = checked
