"""What is stored about some terms, as plain rows, and how two such snapshots differ.

A term's tables are found through their foreign keys: whatever is deleted with a term is part of it.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache, cached_property, reduce
from operator import or_
from typing import Any, NamedTuple

from django.db import models
from django.db.models import Q, QuerySet

from catalog.thesaurus.models import PostOn, Relation, Term

TableRow = dict[str, Any]
Snapshot = dict[tuple[str, Any], TableRow]

_DERIVED = {*Term.KEY_FIELDS, "term_code"}


@dataclass(frozen=True)
class Table:
    model: type[models.Model]
    term_columns: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.model._meta.model_name or ""

    @property
    def stored(self) -> QuerySet[Any]:
        return self.model._base_manager.order_by("pk")

    @cached_property
    def columns(self) -> list[str]:
        # A relation is known by its ends and its kind, so removing and adding it is no change.
        left_out = {"id"} if self.model is Relation else _DERIVED
        return [each.attname for each in self.model._meta.fields if each.name not in left_out]

    def key(self, row: TableRow) -> tuple[str, Any]:
        if self.model is Relation:
            return self.name, (row["source_id"], row["kind"], row["target_id"])
        return self.name, row["id"]

    def row(self, instance: models.Model) -> TableRow:
        return {column: getattr(instance, column) for column in self.columns}

    def rows_of(self, term_ids: Collection[int]) -> Iterator[TableRow]:
        theirs = (Q(**{f"{column}__among": term_ids}) for column in self.term_columns)
        return iter(self.stored.filter(reduce(or_, theirs)).values(*self.columns))


class Difference(NamedTuple):
    table_name: str
    before: TableRow | None  # None for a row that was added.
    after: TableRow | None  # None for a row that was removed.

    @property
    def table(self) -> Table:
        return get_tables()[self.table_name]

    @property
    def row(self) -> TableRow:
        return self.after or self.before or {}

    @property
    def key(self) -> tuple[str, Any]:
        return self.table.key(self.row)

    @property
    def reversed(self) -> "Difference":
        return Difference(self.table_name, self.after, self.before)

    @property
    def altered_columns(self) -> list[str]:
        before, after = self.before or {}, self.after or {}
        return [column for column in self.row if before.get(column) != after.get(column)]

    @property
    def term_ids(self) -> set[int]:
        rows = [row for row in (self.before, self.after) if row]
        ids = {row[column] for row in rows for column in self.table.term_columns}
        if self.table.model is Term and "replaced_by_id" in self.altered_columns:
            ids.update(row["replaced_by_id"] for row in rows)
        return ids - {None}


@cache
def get_tables() -> dict[str, Table]:
    columns: dict[type[models.Model], list[str]] = {Term: ["id"]}
    for key in Term._meta.related_objects:
        if key.on_delete is models.CASCADE and key.field.model is not PostOn:
            columns.setdefault(key.field.model, []).append(key.field.attname)
    found = (Table(model, tuple(own)) for model, own in columns.items())
    return {table.name: table for table in found}


def get_table(model: type[models.Model]) -> Table:
    return get_tables()[model._meta.model_name or ""]


def take_snapshot(term_ids: Collection[int]) -> Snapshot:
    return {
        table.key(row): row for table in get_tables().values() for row in table.rows_of(term_ids)
    }


def compare_snapshots(before: Snapshot, after: Snapshot) -> list[Difference]:
    return [
        Difference(key[0], before.get(key), after.get(key))
        for key in {**before, **after}
        if before.get(key) != after.get(key)
    ]
