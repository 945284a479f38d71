"""Takes snapshots of all that is stored about one vocabulary, so that an import can be undone.

Tables are found through their foreign keys, so a new model of this app is covered with no code
here. A derived one, which must be rebuilt instead, is named in `NOT_RECORDED`.
"""

import json
import zlib
from base64 import b64encode
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

from django.db import models
from django.db.models import Q, QuerySet

from catalog.thesaurus.models import (
    Change,
    ChangedTerm,
    ImportRecord,
    LabelWord,
    PostOn,
    Preferences,
    Term,
    Vocabulary,
    WordList,
)

NOT_RECORDED: dict[type[models.Model], str] = {
    PostOn: "derived",
    LabelWord: "derived",
    Change: "history",
    ChangedTerm: "history",
    ImportRecord: "history",
    Preferences: "of the whole library",
    WordList: "of the whole library",
}

RowKey = Any  # An id, or a tuple of all the row's values.
Rows = dict[RowKey, tuple[Any, ...]]
VocabularySnapshot = dict[str, Rows]  # By the table's name.


@dataclass(frozen=True)
class VocabularyTable:
    """A model whose rows belong to a vocabulary."""

    model: type[models.Model]
    paths: tuple[str, ...]  # The lookups that lead from a row to its vocabulary.

    @property
    def name(self) -> str:
        return self.model._meta.model_name or ""

    @cached_property
    def is_keyed_by_values(self) -> bool:
        """Whether a row is known by its values, as a relation is, and its id means nothing."""
        meta = self.model._meta
        if _find_referring_keys(self.model):
            return False
        names = {field.name for field in meta.concrete_fields if not field.primary_key}
        unique_sets = [constraint.fields for constraint in meta.total_unique_constraints]
        return any(set(fields) == names for fields in (*unique_sets, *meta.unique_together))

    @cached_property
    def fields(self) -> dict[str, models.Field]:
        """The recorded fields by column, the primary key first. Derived keys are left out."""
        fields = {}
        if not self.is_keyed_by_values:
            fields[self.model._meta.pk.attname] = self.model._meta.pk
        derived = getattr(self.model, "KEY_FIELDS", ())
        for field in self.model._meta.concrete_fields:
            if not field.primary_key and field.name not in derived:
                fields[field.attname] = field
        return fields

    @cached_property
    def foreign_keys(self) -> dict[str, type[models.Model]]:
        """The model that each foreign key points to, by the key's column."""
        return {key.attname: key.target_field.model for key in _list_foreign_keys(self.model)}

    def select(self, vocabulary_id: int) -> QuerySet[Any]:
        condition = Q()
        for path in self.paths:
            condition |= Q(**{path: vocabulary_id})
        return self.model._base_manager.filter(condition).order_by()

    def read_rows(self, vocabulary_id: int) -> Rows:
        rows = self.select(vocabulary_id).values_list(*self.fields)
        if self.is_keyed_by_values:
            return {row: row for row in rows}
        return {row[0]: row for row in rows}

    def read_keys(self, vocabulary_id: int) -> list[RowKey]:
        if self.is_keyed_by_values:
            return list(self.read_rows(vocabulary_id))
        return list(self.select(vocabulary_id).values_list("pk", flat=True))


class TableChanges(NamedTuple):
    """What an import did to one table. Rows are given by column."""

    added: list[RowKey]
    removed: list[dict[str, Any]]
    altered: list[tuple[RowKey, dict[str, Any], dict[str, Any]]]  # The columns before and after.


@cache
def get_vocabulary_tables() -> dict[str, VocabularyTable]:
    """Return the tables by name, each after those that it refers to."""
    app = Vocabulary._meta.app_config
    waiting = [model for model in app.get_models(True) if model not in NOT_RECORDED]
    waiting.remove(Vocabulary)
    paths: dict[type[models.Model], list[str]] = {Vocabulary: ["pk"]}
    while waiting:
        model = min(waiting, key=lambda model: _count_keys_to(model, waiting))
        waiting.remove(model)
        keys = [key for key in _list_foreign_keys(model) if key.related_model in paths]
        direct = [key.name for key in keys if key.related_model is Vocabulary]
        indirect = []
        for key in keys:
            indirect += [f"{key.name}__{path}" for path in paths[key.target_field.model]]
        if keys:
            paths[model] = direct or indirect
    tables = [VocabularyTable(model, tuple(lookups)) for model, lookups in paths.items()]
    return {table.name: table for table in tables}


def take_vocabulary_snapshot(vocabulary_id: int) -> VocabularySnapshot:
    tables = get_vocabulary_tables()
    return {name: table.read_rows(vocabulary_id) for name, table in tables.items()}


def find_table_changes(before: VocabularySnapshot, vocabulary_id: int) -> dict[str, TableChanges]:
    """Return how the vocabulary now differs from the snapshot, by table."""
    changes = {}
    for name, table in get_vocabulary_tables().items():
        if before.get(name):
            changes[name] = _compare_rows(table, before[name], table.read_rows(vocabulary_id))
        else:
            changes[name] = TableChanges(table.read_keys(vocabulary_id), [], [])
    return changes


def pack_changes(changes: dict[str, TableChanges]) -> bytes:
    return zlib.compress(json.dumps(changes, default=_encode_value).encode(), level=1)


def unpack_changes(packed: bytes) -> dict[str, TableChanges]:
    """Return packed changes, without the tables and columns that no longer exist."""
    stored = json.loads(zlib.decompress(packed))
    changes = {}
    for name, table in get_vocabulary_tables().items():
        added, removed, altered = stored.get(name, ([], [], []))
        changes[name] = TableChanges(
            [_decode_key(table, key) for key in added],
            [_decode_row(table, row) for row in removed],
            [
                (_decode_key(table, key), _decode_row(table, old), _decode_row(table, new))
                for key, old, new in altered
            ],
        )
    return changes


def list_term_columns(table: VocabularyTable) -> list[str]:
    return [column for column, model in table.foreign_keys.items() if model is Term]


def _compare_rows(table: VocabularyTable, before: Rows, after: Rows) -> TableChanges:
    changes = TableChanges([key for key in after if key not in before], [], [])
    for key, old_row in before.items():
        new_row = after.get(key)
        if new_row is None:
            changes.removed.append(dict(zip(table.fields, old_row, strict=True)))
        elif new_row != old_row:
            old_values = {}
            new_values = {}
            for column, old, new in zip(table.fields, old_row, new_row, strict=True):
                if old != new:
                    old_values[column] = old
                    new_values[column] = new
            changes.altered.append((key, old_values, new_values))
    return changes


def _list_foreign_keys(model: type[models.Model]) -> list[models.ForeignKey]:
    return [field for field in model._meta.concrete_fields if isinstance(field, models.ForeignKey)]


def _find_referring_keys(model: type[models.Model]) -> list[Any]:
    fields = model._meta.get_fields(include_hidden=True)
    return [field for field in fields if isinstance(field, models.ForeignObjectRel)]


def _count_keys_to(model: type[models.Model], others: Iterable[type[models.Model]]) -> int:
    targets = {key.related_model for key in _list_foreign_keys(model)} - {model}
    return len(targets.intersection(others))


def _encode_value(value: Any) -> str:
    """Return a value that JSON has no type for, as text that its field's `to_python` reads."""
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return str(value)


def _decode_key(table: VocabularyTable, key: Any) -> RowKey:
    fields = list(table.fields.values())
    if isinstance(key, list):
        return tuple(field.to_python(value) for field, value in zip(fields, key, strict=False))
    return fields[0].to_python(key)


def _decode_row(table: VocabularyTable, row: dict[str, Any]) -> dict[str, Any]:
    decoded = {}
    for column, value in row.items():
        if column in table.fields:
            decoded[column] = table.fields[column].to_python(value)
    return decoded
