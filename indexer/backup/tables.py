"""A table as JSON Lines, a list of values to a row, in terms that no one database owns."""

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

# By app or by model. Every other table is kept, so a new model needs no word here.
_PASSING = {"sessions", "jobs", "django_tasks_database"}
_REBUILT = {
    "search.postinglist",
    "search.postedrecord",
    "search.postedterms",
    "thesaurus.labelword",
}


def is_kept(model: Model) -> bool:
    return model._meta.app_label not in _PASSING and model._meta.label_lower not in _REBUILT


def columns_of(model: Model) -> dict[str, models.Field]:
    return {field.attname: field for field in model._meta.local_concrete_fields}


def written_rows(model: Model) -> Iterator[bytes]:
    """Many lines at a time."""
    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=_as_text).encode
    rows: models.QuerySet[Any, Any] = (
        models.QuerySet(model).order_by("pk").values_list(*columns_of(model))
    )
    for chunk in chunked(rows.iterator(ROWS_AT_ONCE), ROWS_AT_ONCE):
        # Half of a surrogate pair comes out as JSON's own escape.
        yield "".join(f"{encode(row)}\n" for row in chunk).encode(errors="backslashreplace")


def load_rows(model: Model, columns: Sequence[str], lines: Iterable[bytes]) -> None:
    """Past `save` and its signals, which would stamp new dates and write new history."""
    fields = [columns_of(model)[name] for name in columns]
    readers = [_reader(field) for field in fields]
    rows = (
        [read(value) for read, value in zip(readers, json.loads(line), strict=True)]
        for line in lines
    )
    for chunk in chunked(rows, ROWS_AT_ONCE):
        insert_rows(model, [str(field.column) for field in fields], chunk)


def last_key(model: Model) -> int:
    """The highest ever given. History names deleted rows, so their keys must not come again."""
    if not model._meta.auto_field:
        return 0
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            statement = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
            cursor.execute(statement, _sequence_of(model))
        else:
            statement = "SELECT max(seq) FROM sqlite_sequence WHERE name = %s"
            cursor.execute(statement, [model._meta.db_table])
        return cursor.fetchone()[0] or 0


def resume_keys(model: Model, after: int) -> None:
    if not model._meta.auto_field:
        return
    highest = models.QuerySet(model).aggregate(highest=models.Max("pk"))["highest"] or 0
    last, table = max(after, highest), model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT pg_get_serial_sequence(%s, %s)", _sequence_of(model))
            sequence = cursor.fetchone()[0]
            # Unlike `setval` alone, a restart is undone if the transaction fails.
            cursor.execute(f"ALTER SEQUENCE {sequence} RESTART")
            cursor.execute("SELECT setval(%s, %s, %s)", [sequence, last or 1, last > 0])
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last])


def _sequence_of(model: Model) -> list[str]:
    return [connection.ops.quote_name(model._meta.db_table), str(model._meta.pk.column)]


def _as_text(value: Any) -> str:
    """As the field's `to_python` reads it. Django's own encoder drops microseconds."""
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    if isinstance(value, UUID | Decimal):
        return str(value)
    raise TypeError(f"A backup has no way to write {type(value).__name__}.")


def _reader(field: Any) -> Callable[[Any], Any]:
    database = connections[DEFAULT_DB_ALIAS]  # Itself: the proxy is slow, once for every value.
    if isinstance(field, models.JSONField) and not field.null:
        return partial(field.get_db_prep_value, connection=database)  # None is JSON's null.
    target = field.target_field if field.is_relation else field
    if isinstance(target, models.IntegerField | models.CharField | models.TextField):
        return lambda value: value
    return lambda value: field.get_db_prep_save(field.to_python(value), database)
