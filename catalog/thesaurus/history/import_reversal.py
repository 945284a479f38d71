"""Works out and writes the rows that reverse an import. What people did since then stands."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models

from catalog.database import update_rows
from catalog.thesaurus.history.descriptions import read_differences
from catalog.thesaurus.history.vocabulary_tables import (
    RowKey,
    VocabularyTable,
    get_vocabulary_tables,
    list_term_columns,
    take_vocabulary_snapshot,
    unpack_changes,
)
from catalog.thesaurus.models import Change, ImportRecord, Role, Term
from catalog.thesaurus.queries.usage import describe_role_uses

Row = dict[str, Any]
RowAddress = tuple[str, RowKey]  # A table's name, and a row's key.


class ImportReversal:
    """The rows to delete, alter and bring back, so that a vocabulary is as before an import."""

    def __init__(self, record: ImportRecord, vocabulary_id: int) -> None:
        self.vocabulary_id = vocabulary_id
        self.tables = get_vocabulary_tables()
        self.to_delete: set[RowAddress] = set()
        self.to_alter: dict[RowAddress, Row] = {}
        self.to_restore: list[tuple[str, Row]] = []
        self.kept_term_ids: set[int] = set()  # Brought by the import, and needed since.
        self.edited_count = 0  # Values and rows that later edits keep from being put back.

        self._rows: dict[RowAddress, Row] = {}
        for name, rows in take_vocabulary_snapshot(vocabulary_id).items():
            columns = list(self.tables[name].fields)
            for key, values in rows.items():
                self._rows[name, key] = dict(zip(columns, values, strict=True))
        self._edited = _find_edited_rows(record.change)
        self._changes = unpack_changes(bytes(record.rows))
        self._restored: set[RowAddress] = set()
        for name, changes in self._changes.items():
            self._plan_restoring(name, changes.removed)
            self.to_delete.update((name, key) for key in changes.added if (name, key) in self._rows)
        for name, changes in self._changes.items():
            for key, before, after in changes.altered:
                self._plan_altering((name, key), before, after)

    def list_term_ids_to_delete(self) -> list[int]:
        return [key for name, key in self.to_delete if name == "term"]

    def list_entries_to_delete(self) -> list[tuple[int, str]]:
        """Return the term id and the label of each entry term that goes."""
        rows = [self._rows[address] for address in self.to_delete if address[0] == "entryterm"]
        return [(row["term_id"], row["label"]) for row in rows]

    def keep_what_is_needed(self, used_term_ids: set[int]) -> None:
        """Spare these terms, rows edited since, and all that the remaining rows refer to."""
        added_term_ids = set(self.list_term_ids_to_delete())
        self.to_delete -= self._edited
        self.to_delete -= {("term", term_id) for term_id in used_term_ids}
        for role in Role.objects.filter(vocabulary=self.vocabulary_id):
            if ("role", role.pk) in self.to_delete and describe_role_uses(role):
                self.to_delete.remove(("role", role.pk))
        waiting = [address for address in self._rows if address not in self.to_delete]
        for address in waiting:
            for needed in self._iter_references(address[0], self._rows[address]):
                if needed in self.to_delete:
                    self.to_delete.remove(needed)
                    waiting.append(needed)
        self.kept_term_ids = added_term_ids.difference(self.list_term_ids_to_delete())

        # A term that stays keeps its labels, notes and relations to other terms that stay.
        for address in list(self.to_delete):
            name = address[0]
            row = self._rows[address]
            owner_ids = [row[column] for column in list_term_columns(self.tables[name])]
            if name == "term" or self.kept_term_ids.isdisjoint(owner_ids):
                continue
            if self.to_delete.isdisjoint(self._iter_references(name, row)):
                self.to_delete.remove(address)

    def write(self) -> None:
        """Store the reversal, but for the vocabulary's own row, which is never deleted here."""
        # A short code that passes from one term to another must be free first.
        recoded_ids = self.list_term_ids_to_delete()
        for (name, key), values in self.to_alter.items():
            if name == "term" and "short_code" in values:
                recoded_ids.append(key)
        Term.objects.filter(pk__among=recoded_ids).exclude(short_code="").update(short_code="")

        for table in self.tables.values():
            self._write_alterations(table)
        for table in reversed(self.tables.values()):
            if table.name != "vocabulary":
                self._write_deletions(table)
        for table in self.tables.values():
            self._write_restorations(table)

    def _plan_restoring(self, name: str, rows: list[Row]) -> None:
        table = self.tables[name]
        if not table.is_keyed_by_values:
            id_column = table.model._meta.pk.attname
            self._restored.update((name, row[id_column]) for row in rows)
        for row in rows:
            if self._has_its_references(name, row):
                self.to_restore.append((name, row))
            else:
                self.edited_count += 1

    def _plan_altering(self, address: RowAddress, before: Row, after: Row) -> None:
        row = self._rows.get(address)
        if row is None:
            return
        for column, value in before.items():
            if row[column] == after[column] and self._has_its_references(
                address[0], {column: value}
            ):
                row[column] = value
                self.to_alter.setdefault(address, {})[column] = value
            elif row[column] != value and column != "term_code":
                self.edited_count += 1

    def _iter_references(self, name: str, row: Row) -> Iterator[RowAddress]:
        for column, model in self.tables[name].foreign_keys.items():
            if row.get(column) is not None:
                yield model._meta.model_name or "", row[column]

    def _has_its_references(self, name: str, row: Row) -> bool:
        for column, model in self.tables[name].foreign_keys.items():
            address = (model._meta.model_name or "", row.get(column))
            if address[1] is None or address in self._rows or address in self._restored:
                continue
            if not model._base_manager.filter(pk=address[1]).exists():
                return False
        return True

    def _write_alterations(self, table: VocabularyTable) -> None:
        database = connections[DEFAULT_DB_ALIAS]
        by_columns = defaultdict(list)
        for (name, key), values in self.to_alter.items():
            if name != table.name:
                continue
            row = []
            for column, value in values.items():
                row.append(table.fields[column].get_db_prep_save(value, database))
            row.append(table.model._meta.pk.get_db_prep_save(key, database))
            by_columns[tuple(values)].append(row)
        for columns, rows in by_columns.items():
            update_rows(table.model, columns, rows)

    def _write_deletions(self, table: VocabularyTable) -> None:
        keys = {key for name, key in self.to_delete if name == table.name}
        if table.is_keyed_by_values:
            rows = table.select(self.vocabulary_id).values_list("pk", *table.fields)
            keys = {row[0] for row in rows if row[1:] in keys}
        table.model._base_manager.filter(pk__among=keys).delete()

    def _write_restorations(self, table: VocabularyTable) -> None:
        instances: list[models.Model] = []
        for name, row in self.to_restore:
            if name == table.name:
                instances.append(table.model(**row))
        # A curator may have put the same entry term or relation back already.
        table.model._base_manager.bulk_create(
            instances, batch_size=500, ignore_conflicts=table.model is not Term
        )


def _find_edited_rows(change: Change) -> set[RowAddress]:
    """Return the rows that later changes have left different. An undone edit cancels out."""
    first: dict[RowAddress, Row | None] = {}
    last: dict[RowAddress, Row | None] = {}
    for later in Change.objects.filter(pk__gt=change.pk).order_by("pk").only("differences"):
        for difference in read_differences(later):
            first.setdefault(difference.key, difference.before)
            last[difference.key] = difference.after
    return {address for address, row in last.items() if row != first[address]}
