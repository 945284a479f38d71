"""Bulk reads and writes that behave alike on SQLite and PostgreSQL."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

from django.db import connection, models
from django.db.models.lookups import In

Item = TypeVar("Item")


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
            return f"{column} = ANY(%s)", (*parameters, _array(self.rhs))
        values = json.dumps(self.rhs)
        return f"{column} IN (SELECT value FROM json_each(%s))", (*parameters, values)


def _array(values: list[Any]) -> str | list[Any]:
    """Numbers go untyped, and so take the column's type: only then does PostgreSQL hash them."""
    if all(type(value) is int for value in values):
        return "{" + ",".join(map(str, values)) + "}"
    return values


@models.IntegerField.register_lookup
class InRange(In):
    """`__in` where a number too large to store matches nothing, as it does in other lookups."""

    def get_prep_lookup(self) -> Any:
        wanted = super().get_prep_lookup()
        if not isinstance(wanted, list):
            return wanted
        return [each for each in wanted if not isinstance(each, int) or each.bit_length() < 64]


def insert_rows(
    model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """Insert plain tuples: many times faster than `bulk_create`, but with no Python defaults."""
    quote = connection.ops.quote_name
    table, names = quote(model._meta.db_table), ", ".join(map(quote, columns))
    statement = f"INSERT INTO {table} ({names}) VALUES ({', '.join(['%s'] * len(columns))})"
    with connection.cursor() as cursor:
        for chunk in chunked(rows, 20_000):
            if connection.vendor == "postgresql":
                connection.copy_rows(table, names, chunk)  # type: ignore[attr-defined]
            else:
                cursor.executemany(statement, chunk)


def update_rows(
    model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """A quicker `bulk_update`. Each row holds the columns' values, then the primary key."""
    quote = connection.ops.quote_name
    settings = ", ".join(f"{quote(column)} = %s" for column in columns)
    statement = f"UPDATE {quote(model._meta.db_table)} SET {settings} WHERE id = %s"
    with connection.cursor() as cursor:
        for chunk in chunked(rows, 20_000):
            cursor.executemany(statement, chunk)


def chunked(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    remaining = iter(items)
    while chunk := list(islice(remaining, size)):
        yield chunk
