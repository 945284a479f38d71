"""Takes snapshots of what is stored about some terms, as plain rows, and compares them.

A term's tables are found through their foreign keys: whatever is deleted with a term is part of it.
"""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

from django.db import models
from django.db.models import Q, QuerySet

from catalog.thesaurus.models import PostOn, Relation, Term

TableRow = dict[str, Any]
# Each row under its `Table.key`.
Snapshot = dict[tuple[str, Any], TableRow]

_DERIVED_FIELDS = {*Term.KEY_FIELDS, "term_code"}


@dataclass(frozen=True)
class Table:
    """A model whose rows are part of a term, with the columns that hold a term's id."""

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
        """The columns that the history records."""
        # A relation is known by its terms and its kind, so removing and adding it is no change.
        left_out = {"id"} if self.model is Relation else _DERIVED_FIELDS
        return [field.attname for field in self.model._meta.fields if field.name not in left_out]

    def key(self, row: TableRow) -> tuple[str, Any]:
        """Return what identifies the row in a snapshot."""
        if self.model is Relation:
            return self.name, (row["source_id"], row["kind"], row["target_id"])
        return self.name, row["id"]

    def row(self, instance: models.Model) -> TableRow:
        """Return the instance's recorded columns."""
        return {column: getattr(instance, column) for column in self.columns}

    def rows_of(self, term_ids: Collection[int]) -> Iterator[TableRow]:
        """Return the stored rows that belong to these terms."""
        condition = Q()
        for column in self.term_columns:
            condition |= Q(**{f"{column}__among": term_ids})
        return iter(self.stored.filter(condition).values(*self.columns))


class Difference(NamedTuple):
    """One row before and after a change. `Change.differences` stores each as a list."""

    table_name: str
    before: TableRow | None  # None for a row that was added.
    after: TableRow | None  # None for a row that was removed.

    @property
    def table(self) -> Table:
        return get_tables()[self.table_name]

    @property
    def is_term(self) -> bool:
        return self.table.model is Term

    @property
    def is_relation(self) -> bool:
        return self.table.model is Relation

    @property
    def row(self) -> TableRow:
        """The row after the change, or before it if it was removed."""
        return self.after or self.before or {}

    @property
    def key(self) -> tuple[str, Any]:
        return self.table.key(self.row)

    @property
    def reversed(self) -> "Difference":
        return Difference(self.table_name, self.after, self.before)

    @property
    def altered_columns(self) -> list[str]:
        before = self.before or {}
        after = self.after or {}
        return [column for column in self.row if before.get(column) != after.get(column)]

    @property
    def term_ids(self) -> set[int]:
        """The ids of the terms that this difference touches."""
        columns = list(self.table.term_columns)
        if self.is_term and "replaced_by_id" in self.altered_columns:
            columns.append("replaced_by_id")
        term_ids: set[int] = set()
        for row in (self.before, self.after):
            if row:
                term_ids.update(row[column] for column in columns if row[column] is not None)
        return term_ids


@cache
def get_tables() -> dict[str, Table]:
    """Return the tables that make up a term, by name."""
    term_columns: dict[type[models.Model], list[str]] = {Term: ["id"]}
    for relation in Term._meta.related_objects:
        field = relation.field
        if relation.on_delete is models.CASCADE and field.model is not PostOn:
            term_columns.setdefault(field.model, []).append(field.attname)
    tables = {}
    for model, columns in term_columns.items():
        table = Table(model, tuple(columns))
        tables[table.name] = table
    return tables


def get_table(model: type[models.Model]) -> Table:
    return get_tables()[model._meta.model_name or ""]


def take_snapshot(term_ids: Collection[int]) -> Snapshot:
    snapshot = {}
    for table in get_tables().values():
        for row in table.rows_of(term_ids):
            snapshot[table.key(row)] = row
    return snapshot


def compare_snapshots(before: Snapshot, after: Snapshot) -> list[Difference]:
    differences = []
    for row_key in before | after:
        old_row = before.get(row_key)
        new_row = after.get(row_key)
        if old_row != new_row:
            table_name, _ = row_key
            differences.append(Difference(table_name, old_row, new_row))
    return differences


def collect_term_ids(differences: Iterable[Difference]) -> set[int]:
    """Return the ids of all the terms that these differences touch."""
    term_ids: set[int] = set()
    for difference in differences:
        term_ids |= difference.term_ids
    return term_ids
