"""Writes and reads a table as JSON Lines: a list of values to a row, alike on either database."""

import base64
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, time, timedelta
from decimal import Decimal
from functools import partial
from typing import Any
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.utils.duration import duration_iso_string

from catalog.database import chunked, insert_rows
from indexer.backup.schema import Model

ROWS_AT_ONCE = 2_000

# What a backup leaves out. Every other table is kept, so a new model need not be listed.
_TEMPORARY_APPS = {"sessions", "jobs", "django_tasks_database"}
_REBUILT_MODELS = {
    "documents.duplicatekey",
    "search.deriveddataversion",
    "search.documentstems",
    "search.filestems",
    "search.indexedword",
    "search.postinglist",
    "search.postedrecord",
    "search.postedterms",
    "search.stembucket",
    "search.unpackeddocument",
    "thesaurus.labelword",
}


def is_kept(model: Model) -> bool:
    """Return whether the model's rows go into a backup."""
    return (
        model._meta.app_label not in _TEMPORARY_APPS
        and model._meta.label_lower not in _REBUILT_MODELS
    )


def get_columns(model: Model) -> dict[str, models.Field]:
    return {field.attname: field for field in model._meta.local_concrete_fields}


def dump_rows(model: Model) -> Iterator[bytes]:
    """Yield the table as JSON Lines, many lines at a time."""
    encode = json.JSONEncoder(
        ensure_ascii=False, separators=(",", ":"), default=_encode_value
    ).encode
    rows: models.QuerySet[Any, Any] = (
        models.QuerySet(model).order_by("pk").values_list(*get_columns(model))
    )
    for chunk in chunked(rows.iterator(ROWS_AT_ONCE), ROWS_AT_ONCE):
        # Half of a surrogate pair comes out as JSON's own escape.
        yield "".join(f"{encode(row)}\n" for row in chunk).encode(errors="backslashreplace")


def load_rows(model: Model, columns: Sequence[str], lines: Iterable[bytes]) -> None:
    """Insert rows from JSON Lines.

    This bypasses `save` and its signals, which would stamp new dates and write new history.
    """
    fields = [get_columns(model)[name] for name in columns]
    decoders = [_make_decoder(field) for field in fields]
    database_columns = [str(field.column) for field in fields]

    def decode_row(line: bytes) -> list[Any]:
        values = json.loads(line)
        return [decode(value) for decode, value in zip(decoders, values, strict=True)]

    for chunk in chunked(map(decode_row, lines), ROWS_AT_ONCE):
        insert_rows(model, database_columns, chunk)


def get_last_id(model: Model) -> int:
    """Return the highest id that the table has ever given.

    History names deleted rows, so their ids must not be given again.
    """
    if not model._meta.auto_field:
        return 0
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            statement = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
            cursor.execute(statement, _get_sequence_arguments(model))
        else:
            statement = "SELECT max(seq) FROM sqlite_sequence WHERE name = %s"
            cursor.execute(statement, [model._meta.db_table])
        return cursor.fetchone()[0] or 0


def reset_id_sequence(model: Model, after: int) -> None:
    """Make new ids follow `after`, or the table's highest id if that is greater."""
    if not model._meta.auto_field:
        return
    highest = models.QuerySet(model).aggregate(highest=models.Max("pk"))["highest"] or 0
    last = max(after, highest)
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT pg_get_serial_sequence(%s, %s)", _get_sequence_arguments(model))
            sequence = cursor.fetchone()[0]
            # Unlike `setval` alone, a restart is undone if the transaction fails.
            cursor.execute(f"ALTER SEQUENCE {sequence} RESTART")
            cursor.execute("SELECT setval(%s, %s, %s)", [sequence, last or 1, last > 0])
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last])


def _get_sequence_arguments(model: Model) -> list[str]:
    return [connection.ops.quote_name(model._meta.db_table), str(model._meta.pk.column)]


def _encode_value(value: Any) -> str:
    """Return a value that JSON has no type for, as text that the field's `to_python` reads.

    Django's own encoder drops microseconds.
    """
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    if isinstance(value, UUID | Decimal):
        return str(value)
    raise TypeError(f"A backup has no way to write {type(value).__name__}.")


def _make_decoder(field: Any) -> Callable[[Any], Any]:
    """Return the function that turns this field's JSON value into its database value."""
    # Not the `connection` proxy, which is too slow to go through for every value.
    database = connections[DEFAULT_DB_ALIAS]
    if isinstance(field, models.JSONField) and not field.null:
        return partial(field.get_db_prep_value, connection=database)  # None is JSON's null.
    target = field.target_field if field.is_relation else field
    if isinstance(target, models.IntegerField | models.CharField | models.TextField):
        return lambda value: value
    return lambda value: field.get_db_prep_save(field.to_python(value), database)
