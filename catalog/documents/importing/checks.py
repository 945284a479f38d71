"""Checks that a record fits the catalogue. Nothing is ever cut short to make it fit."""

from django.db.models import Field

from catalog.accounts.groups import check_username
from catalog.documents.editing.indexing import clean_link
from catalog.documents.models import Author, Document
from catalog.errors import BadFile
from catalog.formats.documents.bibliographic.tags import move_overlong_names_to_notes
from catalog.formats.documents.field_table import FIELDS_BY_NAME
from catalog.formats.documents.record import DocumentRecord
from catalog.thesaurus.models import MAX_LABEL_LENGTH, MAX_ROLE_LENGTH

# The model's field for each row of the table that is a column.
STORED_FIELDS: list[Field] = [
    field for field in Document._meta.fields if field.name in FIELDS_BY_NAME
]


def move_overlong_values_to_notes(record: DocumentRecord) -> None:
    """Keep an optional value that is too long for its field in `extra`, with a warning."""
    for field in STORED_FIELDS:
        if field.name == "accession" or not field.max_length:
            continue
        value = getattr(record, field.name)
        if len(value) > field.max_length:
            setattr(record, field.name, "")
            record.extra[f"Overlong {field.verbose_name}"] = value
            record.warnings.append(
                f"The {field.verbose_name} “{value[:30]}…” has more than {field.max_length:,} "
                "characters, and is kept as a note."
            )
    move_overlong_names_to_notes(record)


def check_record(record: DocumentRecord) -> None:
    """Raise a `Refusal` if the record holds a value that cannot be stored."""
    for field in STORED_FIELDS:
        if field.max_length:
            value = getattr(record, field.name)
            _check_length(f"The {field.verbose_name}", value, field.max_length)
    for name in record.authors:
        _check_length("The author", name, Author._meta.get_field("name").max_length)
    for term in record.terms:
        _check_length("The term", term.term, MAX_LABEL_LENGTH)
        _check_length("The role", term.role, MAX_ROLE_LENGTH)
        clean_link(term.link)
    for username in record.circulation:
        check_username(username)


def _check_length(what: str, value: str, limit: int | None) -> None:
    if limit and len(value) > limit:
        raise BadFile(f"{what} “{value[:30]}…” has {len(value):,} characters; {limit} is the most.")
