"""Replaces the library with a backup, in one transaction.

The tables are brought to the shape that they had when the backup was made, filled, and then
migrated as the library itself would have been. So every later version can read a backup.
"""

from pathlib import Path

from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.core.management.sql import emit_post_migrate_signal
from django.db import DatabaseError, DataError, IntegrityError, connection, transaction

from catalog.documents.importing.batches import discard_unreleased, import_lock
from catalog.errors import BadFile, Refusal
from indexer.backup import schema, tables
from indexer.backup.archive import Archive, Manifest, get_table_member, open_archive
from indexer.backup.files import replace_files
from indexer.verify.checks import rebuild, store_version


def restore_backup(path: Path, *, replace: bool = False) -> Manifest:
    with open_archive(path, schema.get_known_migrations()) as archive, import_lock():
        models = _get_backup_models(archive.manifest, path)
        try:
            _check_may_overwrite(replace)
            # SQLite can alter tables in a transaction only if foreign keys were turned off before.
            with (
                replace_files(archive),
                connection.constraint_checks_disabled(),
                transaction.atomic(),
            ):
                _check_may_overwrite(replace)  # Again, now that nobody else can write.
                _create_empty_tables(set(archive.manifest.migrations), models)
                _load(archive, models, path)
                _bring_up_to_date()
        except (DatabaseError, OSError) as error:
            raise Refusal(f"Nothing was restored, because of this fault: {error}") from error
        finally:
            ContentType.objects.clear_cache()
    return archive.manifest


def _check_may_overwrite(replace: bool) -> None:
    if not replace and schema.is_library_in_use():
        raise Refusal(
            "This library has terms, documents or users. "
            "Add --replace to put the backup in their place."
        )


def _get_backup_models(manifest: Manifest, path: Path) -> dict[str, schema.Model]:
    """Return the models as they were when the backup was made, if its tables agree with them."""
    models = schema.get_models_at(manifest.migrations)
    message = f"{path} is damaged: its tables are not those of its version of Dualdex."
    if not models or models.keys() != {*manifest.tables, *manifest.left_out}:
        raise BadFile(message)
    for label, table in manifest.tables.items():
        if sorted(table.columns) != sorted(tables.get_columns(models[label])):
            raise BadFile(message)
    return models


def _create_empty_tables(
    migrations: set[schema.Migration], models: dict[str, schema.Model]
) -> None:
    applied = schema.get_applied_migrations()
    if not applied <= migrations:
        schema.drop_tables(applied)
    schema.migrate_to(migrations)
    names = [model._meta.db_table for model in models.values()]
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), names))


def _load(archive: Archive, models: dict[str, schema.Model], path: Path) -> None:
    for label, table in archive.manifest.tables.items():
        try:
            tables.load_rows(
                models[label], table.columns, archive.read_lines(get_table_member(label))
            )
        except (ValueError, TypeError, ValidationError, DataError, IntegrityError) as error:
            raise BadFile(f"{path} has a row of {label} that cannot be stored: {error}") from error
    try:
        connection.check_constraints()
    except IntegrityError as error:
        raise BadFile(f"{path} refers to a row that it lacks: {error}") from error
    for label, table in archive.manifest.tables.items():
        tables.reset_id_sequence(models[label], after=table.last_key)


def _bring_up_to_date() -> None:
    schema.migrate_to(schema.get_known_migrations())
    store_version()  # Or the signal would rebuild too.
    emit_post_migrate_signal(verbosity=0, interactive=False, db=connection.alias)
    rebuild()
    discard_unreleased()  # Of an import that was under way when the backup was made.
