"""Bulk reads and writes that behave alike on SQLite and PostgreSQL."""

import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar

from django.db import connection, models
from django.db.models.lookups import In

Item = TypeVar("Item")

_ROWS_PER_WRITE = 20_000
_BEGIN_SNAPSHOT = {
    "sqlite": "BEGIN DEFERRED",
    "postgresql": "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",
}


@models.ForeignObject.register_lookup
@models.Field.register_lookup
class Among(models.Lookup):
    """`field__among=values`: like `__in`, for any number of integers or strings.

    The values travel as one parameter, so SQLite's limit on parameters does not apply.
    """

    lookup_name = "among"
    prepare_rhs = False

    def get_prep_lookup(self) -> list[Any]:
        return list(self.rhs)

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        column, parameters = self.process_lhs(compiler, connection)
        if connection.vendor == "postgresql":
            return f"{column} = ANY(%s)", (*parameters, _make_array_parameter(self.rhs))
        values = json.dumps(self.rhs)
        return f"{column} IN (SELECT value FROM json_each(%s))", (*parameters, values)


def _make_array_parameter(values: list[Any]) -> str | list[Any]:
    """Return the values as one parameter for PostgreSQL's `ANY`.

    Numbers go untyped, and so take the column's type: only then does PostgreSQL hash them.
    """
    if all(type(value) is int for value in values):
        return "{" + ",".join(map(str, values)) + "}"
    return values


@models.IntegerField.register_lookup
class InRange(In):
    """`__in` where a number too large to store matches nothing, as it does in other lookups."""

    def get_prep_lookup(self) -> Any:
        values = super().get_prep_lookup()
        if not isinstance(values, list):
            return values
        return [value for value in values if not isinstance(value, int) or value.bit_length() < 64]


def insert_rows(
    model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """Insert plain tuples: many times faster than `bulk_create`, but with no Python defaults."""
    quote = connection.ops.quote_name
    table = quote(model._meta.db_table)
    names = ", ".join(map(quote, columns))
    placeholders = ", ".join(["%s"] * len(columns))
    statement = f"INSERT INTO {table} ({names}) VALUES ({placeholders})"
    with connection.cursor() as cursor:
        for chunk in chunked(rows, _ROWS_PER_WRITE):
            if connection.vendor == "postgresql":
                connection.copy_rows(table, names, chunk)  # type: ignore[attr-defined]
            else:
                cursor.executemany(statement, chunk)


def update_rows(
    model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """Update rows faster than `bulk_update`. Each holds the columns' values, then its id."""
    quote = connection.ops.quote_name
    assignments = ", ".join(f"{quote(column)} = %s" for column in columns)
    id_column = quote(str(model._meta.pk.column))
    statement = f"UPDATE {quote(model._meta.db_table)} SET {assignments} WHERE {id_column} = %s"
    with connection.cursor() as cursor:
        for chunk in chunked(rows, _ROWS_PER_WRITE):
            cursor.executemany(statement, chunk)


def chunked(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    """Yield the items in lists of at most `size`."""
    remaining = iter(items)
    while chunk := list(islice(remaining, size)):
        yield chunk


@contextmanager
def read_snapshot() -> Iterator[None]:
    """Read the database as it stood at the block's first query, while others go on writing.

    Nothing inside may write or use `atomic`.
    """
    if connection.in_atomic_block:
        yield
        return
    # Not through `atomic`, which takes the write lock on either database.
    with connection.cursor() as cursor:
        cursor.execute(_BEGIN_SNAPSHOT[connection.vendor])
    try:
        yield
    finally:
        connection.rollback()


def is_valid_id(text: str) -> bool:
    """Return whether the text is a number that fits a primary key."""
    return text.isdecimal() and len(text) < 19


def parse_ids(values: Iterable[str]) -> set[int]:
    """Return the ids among values from a form or an address. Anything else is left out."""
    return {int(value) for value in values if is_valid_id(value)}
